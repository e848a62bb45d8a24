#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "base/sparse.hpp"

namespace structlang::supernodal {

/// The symbolic factor of the graph of nodes.
struct Supernodes {
  std::vector<int> order;   ///< of the nodes; the rest counts in this order
  std::vector<int> firsts;  ///< the first column of each supernode, and one past the last
  std::vector<int> starts;  ///< of each supernode in `all_rows`, and one past the last
  std::vector<int> all_rows;
  double work = std::numeric_limits<double>::infinity();  ///< operations to factorise, with one equation a node

  [[nodiscard]] std::size_t count() const { return firsts.size() - 1; }
  [[nodiscard]] std::span<const int> rows(std::size_t supernode) const {
    return {all_rows.data() + starts[supernode], all_rows.data() + starts[supernode + 1]};
  }
};

/// By CHOLMOD, in the best of three orders: minimum degree, cuts by METIS, and cuts by levels.
/// `firsts` has the first equation of each node, and one past the last.
Supernodes find_supernodes(const std::vector<int>& firsts, const std::vector<SparseEntry>& lower);

}  // namespace structlang::supernodal
