#include "supernodal/elimination.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "supernodal/supernodes.hpp"

namespace structlang::supernodal {
namespace {

// Wider panels waste their upper triangles, and narrower ones slow the BLAS down.
constexpr int widest_panel = 256;

/// The first equation of each run with the same neighbours, and one past the last. A wrong guess costs only time.
std::vector<int> find_nodes(std::size_t size, const std::vector<SparseEntry>& lower) {
  const auto mixed = [](int equation) {
    const std::uint64_t bits = (static_cast<std::uint64_t>(equation) + 1) * 0x9E3779B97F4A7C15U;
    return (bits ^ (bits >> 29U)) * 0xBF58476D1CE4E5B9U;
  };
  std::vector<std::uint64_t> neighbours(size);
  for (const SparseEntry& entry : lower) {
    neighbours[entry.row] += mixed(entry.column);
    if (entry.row != entry.column) neighbours[entry.column] += mixed(entry.row);
  }
  std::vector<int> firsts;
  for (std::size_t i = 0; i < size; ++i) {
    if (i == 0 || neighbours[i] != neighbours[i - 1]) firsts.push_back(static_cast<int>(i));
  }
  firsts.push_back(static_cast<int>(size));
  return firsts;
}

/// Cuts the tree of supernodes into branches that hold at most a part of the values each.
void find_branches(Elimination& plan, const std::vector<std::size_t>& parents) {
  constexpr std::size_t parts = 4;
  const std::size_t count = plan.panels.size();
  std::vector<Elimination::Branch> below(count);
  for (std::size_t p = 0; p < count; ++p) below[p] = {p, p + 1, 0};
  for (std::size_t p = 0; p < count; ++p) {
    below[p].values += static_cast<std::size_t>(plan.panels[p].height) * plan.panels[p].width;
    if (parents[p] == count) continue;
    below[parents[p]].first = std::min(below[parents[p]].first, below[p].first);
    below[parents[p]].values += below[p].values;
  }
  const auto small = [&](std::size_t p) { return p < count && below[p].values <= plan.values / parts; };
  for (std::size_t p = 0; p < count; ++p) {
    if (!small(p))
      plan.trunk.push_back(p);
    else if (!small(parents[p]))
      plan.branches.push_back(below[p]);
  }
  std::stable_sort(plan.branches.begin(), plan.branches.end(),
                   [](const auto& a, const auto& b) { return a.values > b.values; });
}

}  // namespace

Elimination plan_elimination(std::size_t size, const std::vector<SparseEntry>& lower) {
  const std::vector<int> firsts = find_nodes(size, lower);
  const Supernodes supernodes = find_supernodes(firsts, lower);
  Elimination plan;
  plan.place.resize(size);
  plan.panel_of.resize(size);
  std::vector<int> column_of{0};
  for (const int node : supernodes.order) {
    std::iota(plan.place.begin() + firsts[node], plan.place.begin() + firsts[node + 1], column_of.back());
    column_of.push_back(column_of.back() + firsts[node + 1] - firsts[node]);
  }

  std::size_t all_rows = 0;
  for (const int node : supernodes.all_rows) all_rows += column_of[node + 1] - column_of[node];
  plan.rows.reserve(all_rows);
  std::vector<std::size_t> leaders;  // by panel, the first panel of its supernode
  for (std::size_t s = 0; s < supernodes.count(); ++s) {
    const std::size_t rows = plan.rows.size();
    for (const int node : supernodes.rows(s)) {
      for (int row = column_of[node]; row < column_of[node + 1]; ++row) plan.rows.push_back(row);
    }
    const int first = column_of[supernodes.firsts[s]];
    const int width = column_of[supernodes.firsts[s + 1]] - first;
    const int pieces = (width + widest_panel - 1) / widest_panel;
    const int step = ((width + pieces - 1) / pieces + 7) / 8 * 8;
    const std::size_t leader = plan.panels.size();
    for (int done = 0; done < width; done += step) {
      const Elimination::Panel panel{first + done, std::min(step, width - done),
                                     static_cast<int>(plan.rows.size() - rows) - done, rows + done, plan.values};
      std::fill_n(plan.panel_of.begin() + panel.first, panel.width, static_cast<int>(plan.panels.size()));
      plan.values += static_cast<std::size_t>(panel.height) * panel.width;
      plan.panels.push_back(panel);
      leaders.push_back(leader);
    }
  }

  // A supernode hangs on the first panel of its parent, so that every subtree is a run of panels.
  std::vector<std::size_t> parents(plan.panels.size(), plan.panels.size());
  for (std::size_t p = 0; p < parents.size(); ++p) {
    const Elimination::Panel& panel = plan.panels[p];
    if (panel.height > panel.width)
      parents[p] = std::max(p + 1, leaders[plan.panel_of[plan.rows[panel.rows + panel.width]]]);
  }
  find_branches(plan, parents);
  return plan;
}

}  // namespace structlang::supernodal
