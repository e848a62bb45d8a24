#pragma once

#include <span>
#include <vector>

namespace structlang::supernodal {

/// The neighbours of node `i` are those from `starts[i]` to `starts[i + 1]`.
struct Graph {
  std::span<const int> starts;
  std::span<const int> neighbours;

  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
  [[nodiscard]] std::span<const int> around(int node) const {
    return {neighbours.data() + starts[node], neighbours.data() + starts[node + 1]};
  }
};

/// Nested dissection along nodes that are equally far from a corner (George and Liu, 1978). In the lattice of a framed
/// building those cuts run diagonally, and leave parts with less surface than the cuts that METIS finds.
/// Gives each node the number of its cut or part; lower numbers are eliminated first.
std::vector<int> cut_by_levels(const Graph& graph);

}  // namespace structlang::supernodal
