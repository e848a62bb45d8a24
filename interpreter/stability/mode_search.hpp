#pragma once

#include <cstddef>
#include <functional>
#include <random>
#include <span>
#include <vector>

namespace structlang::stability {

/// Finds the greatest eigenvalues of a symmetric operator, a few at a time, by the Lanczos method. Each round starts
/// afresh, clear of the modes found so far. So equal eigenvalues, as of equal frames, are not missed, and each round
/// bounds all that remain.
class ModeSearch {
 public:
  using Operator = std::function<void(std::span<const double>, std::span<double>)>;

  struct Mode {
    double value = 0;
    std::vector<double> vector;
  };

  ModeSearch(std::size_t size, Operator apply) : size_(size), apply_(std::move(apply)) {}

  /// More modes with positive eigenvalues, the greatest first. No mode that earlier rounds left exceeds the first.
  /// Valid until the next call.
  std::span<const Mode> next_round();

 private:
  std::size_t size_;
  Operator apply_;
  std::vector<Mode> found_;
  std::vector<double> basis_;  ///< room for each round
  std::mt19937 random_;
};

}  // namespace structlang::stability
