#pragma once

#include <cstddef>
#include <vector>

#include "base/sparse.hpp"

namespace structlang::supernodal {

/// The order in which a sparse matrix's equations are eliminated, and the shape of its factor. Rows and columns are
/// numbered in that order.
struct Elimination {
  /// Neighbouring columns of the factor with the same rows, stored as one dense block.
  struct Panel {
    int first = 0;  ///< column
    int width = 0;
    int height = 0;         ///< its own columns are its first rows
    std::size_t rows = 0;   ///< where they start in `Elimination::rows`
    std::size_t start = 0;  ///< of its values
  };
  /// Panels that need none outside themselves.
  struct Branch {
    std::size_t first = 0;
    std::size_t end = 0;
    std::size_t values = 0;
  };

  std::vector<int> place;  ///< by equation
  std::vector<int> rows;
  std::vector<Panel> panels;       ///< each after all that it needs
  std::vector<int> panel_of;       ///< by column
  std::vector<Branch> branches;    ///< the largest first
  std::vector<std::size_t> trunk;  ///< the panels in no branch
  std::size_t values = 0;
};

/// It is found on the graph of nodes, which is 36 times smaller than that of the equations.
Elimination plan_elimination(std::size_t size, const std::vector<SparseEntry>& lower);

}  // namespace structlang::supernodal
