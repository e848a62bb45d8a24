// Matrices that are large enough for the supernodal factor, with solutions in closed form.
#include "analysis/cholesky.hpp"

#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "base/parallel.hpp"

namespace structlang::analysis {
namespace {

constexpr int side = 19;
constexpr int size = side * side * side;
constexpr double wave = std::numbers::pi / (side + 1);

/// The seven-point Laplacian of a cube, less `shift` on its diagonal.
std::vector<Entry> laplacian(double shift) {
  std::vector<Entry> lower;
  for (int i = 0; i < size; ++i) {
    lower.push_back({i, i, 4});
    lower.push_back({i, i, 2 - shift});
    for (const int step : {1, side, side * side}) {
      if (i / step % side > 0) lower.push_back({i, i - step, -1});
    }
  }
  return lower;
}

/// The mode with 1, 2 and 3 half waves along the axes.
std::vector<double> mode() {
  std::vector<double> x;
  for (int k = 1; k <= side; ++k) {
    for (int j = 1; j <= side; ++j) {
      for (int i = 1; i <= side; ++i) x.push_back(std::sin(wave * i) * std::sin(2 * wave * j) * std::sin(3 * wave * k));
    }
  }
  return x;
}

std::vector<double> solved(std::size_t jobs) {
  set_jobs(jobs);
  std::vector<double> x = mode();
  Cholesky::of(size, laplacian(0)).value().solve(x);
  set_jobs(0);
  return x;
}

TEST_CASE("the Laplacian of a cube divides a mode by its eigenvalue") {
  const double eigenvalue = 6 - 2 * (std::cos(wave) + std::cos(2 * wave) + std::cos(3 * wave));
  const std::vector<double> load = mode();
  const std::vector<double> x = solved(2);
  double error = 0;
  for (std::size_t i = 0; i < x.size(); ++i) error = std::max(error, std::abs(x[i] * eigenvalue - load[i]));
  CHECK(error < 1e-12);
}

TEST_CASE("a factor has the same bits on any number of threads") {
  const std::vector<double> alone = solved(1);
  CHECK(alone == solved(2));
  CHECK(alone == solved(5));
}

TEST_CASE("a matrix has a factor only up to its least eigenvalue") {
  const double least = 6 - 6 * std::cos(wave);
  CHECK(Cholesky::of(size, laplacian(0.999 * least)).has_value());
  CHECK_FALSE(Cholesky::of(size, laplacian(1.001 * least)).has_value());
}

TEST_CASE("the order of elimination suits any graph") {
  using Parent = int (*)(int);
  const Parent joined = GENERATE(
      as<Parent>(), [](int i) { return i - 1; },        // a chain
      [](int) { return 0; },                            // a star
      [](int i) { return (i - 1) / 2; },                // a tree
      [](int i) { return i - std::max(i % 500, 1); });  // a chain with fans
  const int second = GENERATE(0, 97);
  // Unit springs join the unknowns and hold each to the ground; the load is that which moves them by sin(i).
  std::vector<Entry> lower;
  std::vector<double> x(size);
  const auto join = [&](int i, int j) {
    lower.insert(lower.end(), {{i, i, 1}, {j, j, 1}, {i, j, -1}});
    x[i] += std::sin(i) - std::sin(j);
    x[j] -= std::sin(i) - std::sin(j);
  };
  for (int i = 0; i < size; ++i) {
    lower.push_back({i, i, 1});
    x[i] += std::sin(i);
    if (i > 0) join(i, joined(i));
    if (second > 0 && i >= second) join(i, i - second);
  }
  Cholesky::of(size, lower).value().solve(x);
  double error = 0;
  for (int i = 0; i < size; ++i) error = std::max(error, std::abs(x[i] - std::sin(i)));
  CHECK(error < 1e-10);
}

TEST_CASE("unknowns that nothing joins are solved too") {
  std::vector<Entry> lower(size);
  std::vector<double> x(size);
  for (int i = 0; i < size; ++i) {
    lower[i] = {i, i, std::pow(i + 1.0, 2)};
    x[i] = lower[i].value;
  }
  Cholesky::of(size, lower).value().solve(x);
  CHECK(std::all_of(x.begin(), x.end(), [](double each) { return std::abs(each - 1) < 1e-14; }));
}

}  // namespace
}  // namespace structlang::analysis
