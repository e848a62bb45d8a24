#include "supernodal/level_cuts.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace structlang::supernodal {
namespace {

class Dissection {
 public:
  explicit Dissection(const Graph& graph)
      : graph_(graph),
        group_(graph.size(), unplaced),
        visit_(graph.size()),
        level_(graph.size()),
        nearest_(graph.size()) {}

  std::vector<int> run() && {
    std::vector<int> all(graph_.size());
    std::iota(all.begin(), all.end(), 0);
    dissect(all);
    // A cut is numbered before the parts that it leaves, and must be eliminated after them.
    for (int& group : group_) group = groups_ - 1 - group;
    return std::move(group_);
  }

 private:
  static constexpr int unplaced = -1;

  struct Cut {
    double cost = std::numeric_limits<double>::infinity();
    std::vector<int> nodes;
  };

  void dissect(const std::vector<int>& nodes) {
    // Minimum degree orders a smaller part as well as further cuts would.
    constexpr std::size_t smallest_cut = 60;
    for (const int node : nodes) {
      if (group_[node] != unplaced) continue;
      const std::vector<int> part = spread(node);
      const Cut cut = part.size() > smallest_cut ? best_cut(part) : Cut{};
      for (const int each : cut.nodes.empty() ? part : cut.nodes) group_[each] = groups_;
      ++groups_;
      dissect(part);
    }
  }

  /// The unplaced nodes that a root reaches, the nearest first. It sets their levels.
  std::vector<int> spread(int root) {
    std::vector<int> reached{root};
    visit_[root] = ++visits_;
    level_[root] = 0;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const int next : graph_.around(reached[i])) {
        if (group_[next] != unplaced || visit_[next] == visits_) continue;
        visit_[next] = visits_;
        level_[next] = level_[reached[i]] + 1;
        reached.push_back(next);
      }
    }
    return reached;
  }

  /// Each root is the node farthest from those before it.
  Cut best_cut(const std::vector<int>& part) {
    constexpr int roots = 4;
    Cut best;
    int root = part.back();
    for (int tried = 0; tried < roots; ++tried) {
      improve(best, spread(root));
      for (const int node : part) nearest_[node] = tried == 0 ? level_[node] : std::min(nearest_[node], level_[node]);
      root = *std::max_element(part.begin(), part.end(), [&](int a, int b) { return nearest_[a] < nearest_[b]; });
    }
    return best;
  }

  /// Tries each level of `reached`, without its nodes that lead no further.
  void improve(Cut& best, const std::vector<int>& reached) const {
    // This also bounds the depth of the recursion.
    const std::size_t least_side = reached.size() / 10;
    std::vector<int> cut;
    for (std::size_t i = 0; i + least_side < reached.size(); ++i) {
      const int node = reached[i];
      const auto further = [&](int next) { return group_[next] == unplaced && level_[next] > level_[node]; };
      const std::span<const int> around = graph_.around(node);
      if (std::any_of(around.begin(), around.end(), further)) cut.push_back(node);
      if (level_[reached[i + 1]] == level_[node]) continue;
      const std::size_t before = i + 1 - cut.size();
      const std::size_t behind = reached.size() - i - 1;
      if (before >= least_side) {
        const double cost = static_cast<double>(cut.size()) / static_cast<double>(before * behind);
        if (cost < best.cost) best = {cost, cut};
      }
      cut.clear();
    }
  }

  const Graph& graph_;
  std::vector<int> group_;
  std::vector<int> visit_;    ///< the last spread that reached each node
  std::vector<int> level_;    ///< in that spread
  std::vector<int> nearest_;  ///< its distance from the roots tried
  int groups_ = 0;
  int visits_ = 0;
};

}  // namespace

std::vector<int> cut_by_levels(const Graph& graph) { return Dissection(graph).run(); }

}  // namespace structlang::supernodal
