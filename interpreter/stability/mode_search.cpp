#include "stability/mode_search.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"

namespace structlang::stability {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

constexpr Index lanczos_steps = 40;
constexpr double converged = 3e-3;
constexpr double rounding = 1e-12;

/// A long basis is read at the speed of the memory, so the cores share its rows, in strips that do not depend on them.
void clear_of(const Eigen::Ref<const Eigen::MatrixXd>& orthonormal, VectorXd& x) {
  if (orthonormal.cols() == 0) return;
  constexpr Index strip = 32'768;
  const auto strips = static_cast<std::size_t>(std::max<Index>(x.size() / strip, 1));
  const auto over_strips = [&](const auto& work) {
    in_parallel(strips, [&](std::size_t s) {
      const Index first = static_cast<Index>(s) * strip;
      const Index rows = s + 1 < strips ? strip : x.size() - first;
      work(static_cast<Index>(s), orthonormal.middleRows(first, rows), x.segment(first, rows));
    });
  };
  Eigen::MatrixXd by_strip(orthonormal.cols(), strips);
  over_strips([&](Index s, const auto& rows, auto own) { by_strip.col(s) = rows.transpose() * own; });
  const VectorXd parts = by_strip.rowwise().sum();
  over_strips([&](Index /*s*/, const auto& rows, auto own) { own.noalias() -= rows * parts; });
}

}  // namespace

std::span<const ModeSearch::Mode> ModeSearch::next_round() {
  const auto size = static_cast<Index>(size_);
  Eigen::MatrixXd earlier(size, static_cast<Index>(found_.size()));
  for (Index k = 0; k < earlier.cols(); ++k)
    earlier.col(k) = Eigen::Map<const VectorXd>(found_[static_cast<std::size_t>(k)].vector.data(), size);
  VectorXd x(size);
  for (double& value : x) value = static_cast<double>(random_()) / std::mt19937::max() - 0.5;
  clear_of(earlier, x);
  if (x.norm() < 1e-6) return {};
  x.normalize();

  basis_.resize(size_ * lanczos_steps);
  Eigen::Map<Eigen::MatrixXd> basis(basis_.data(), size, lanczos_steps);
  VectorXd diagonal(lanczos_steps);
  VectorXd beside(lanczos_steps);
  double scale = found_.empty() ? 0 : found_.front().value;
  Index count = 0;
  while (count < lanczos_steps) {
    basis.col(count) = x;
    apply_({basis.col(count).data(), size_}, {x.data(), size_});
    scale = std::max(scale, x.norm());
    diagonal[count] = basis.col(count).dot(x);
    x -= diagonal[count] * basis.col(count);
    if (count > 0) x -= beside[count - 1] * basis.col(count - 1);
    clear_of(basis.leftCols(count + 1), x);
    clear_of(earlier, x);
    beside[count] = x.norm();
    if (beside[count++] <= rounding * scale) break;
    x /= beside[count - 1];
  }
  if (scale == 0) return {};

  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal.head(count) / scale, beside.head(count - 1) / scale);
  const std::size_t known = found_.size();
  for (Index k = count - 1; k >= 0 && solver.eigenvalues()[k] > 100 * rounding; --k) {
    const double value = scale * solver.eigenvalues()[k];
    const double residual = std::abs(beside[count - 1] * solver.eigenvectors()(count - 1, k));
    if (k < count - 1 && residual > converged * value) break;
    // An eigenvalue lies within the residual, so adding it errs towards a lower critical load.
    Mode& mode = found_.emplace_back(Mode{value + residual, std::vector<double>(size_)});
    Eigen::Map<VectorXd>(mode.vector.data(), size).noalias() = basis.leftCols(count) * solver.eigenvectors().col(k);
  }
  return std::span(found_).subspan(known);
}

}  // namespace structlang::stability
