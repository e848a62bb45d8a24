#include "supernodal/supernodes.hpp"

#include <cholmod.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <mutex>
#include <new>

#include "base/parallel.hpp"
#include "supernodal/level_cuts.hpp"

namespace structlang::supernodal {
namespace {

template <class Object>
using Owned = std::unique_ptr<Object, std::function<void(Object*)>>;

/// CHOLMOD's settings and workspace, for one thread.
class Cholmod {
 public:
  Cholmod() {
    cholmod_start(&common_);
    common_.print = 0;
    common_.supernodal = CHOLMOD_SUPERNODAL;
    common_.nmethods = 1;
    // These count nodes, where CHOLMOD's defaults count equations.
    common_.nrelax[0] = 1;
    common_.nrelax[1] = 3;
    common_.nrelax[2] = 8;
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;
  ~Cholmod() { cholmod_finish(&common_); }

  Owned<cholmod_sparse> graph_of(const std::vector<int>& firsts, const std::vector<SparseEntry>& lower) {
    const std::size_t count = firsts.size() - 1;
    std::vector<int> node_of(firsts.back());
    for (std::size_t node = 0; node < count; ++node)
      std::fill(node_of.begin() + firsts[node], node_of.begin() + firsts[node + 1], static_cast<int>(node));
    std::vector<int> rows;
    std::vector<int> columns;
    for (const SparseEntry& entry : lower) {
      const int row = node_of[entry.row];
      const int column = node_of[entry.column];
      if (!rows.empty() && rows.back() == row && columns.back() == column) continue;
      rows.push_back(row);
      columns.push_back(column);
    }
    cholmod_triplet edges{.nrow = count,
                          .ncol = count,
                          .nzmax = rows.size(),
                          .nnz = rows.size(),
                          .i = rows.data(),
                          .j = columns.data(),
                          .stype = -1,
                          .itype = CHOLMOD_INT,
                          .xtype = CHOLMOD_PATTERN,
                          .dtype = CHOLMOD_DOUBLE};
    return owned(cholmod_triplet_to_sparse(&edges, 0, &common_), cholmod_free_sparse);
  }

  /// It cuts by METIS, and then orders the parts better than METIS does.
  Supernodes by_metis(cholmod_sparse* graph) {
    // METIS keeps its random numbers and signal handlers in globals.
    static std::mutex metis;
    const std::lock_guard lock(metis);
    common_.method[0].ordering = CHOLMOD_NESDIS;
    return analyse(graph, nullptr);
  }

  Supernodes by_degree(cholmod_sparse* graph) {
    common_.method[0].ordering = CHOLMOD_AMD;
    return analyse(graph, nullptr);
  }

  Supernodes by_levels(cholmod_sparse* graph) {
    const auto whole = owned(cholmod_copy(graph, 0, -1, &common_), cholmod_free_sparse);
    const std::vector<int> starts = numbers(whole->p, whole->ncol + 1);
    std::vector<int> groups = cut_by_levels({starts, numbers(whole->i, starts.back())});
    std::vector<int> order(groups.size());
    if (cholmod_camd(graph, nullptr, 0, groups.data(), order.data(), &common_) == 0) throw std::bad_alloc();
    common_.method[0].ordering = CHOLMOD_GIVEN;
    return analyse(graph, order.data());
  }

 private:
  template <class Object>
  Owned<Object> owned(Object* made, int (*release)(Object**, cholmod_common*)) {
    if (made == nullptr) throw std::bad_alloc();
    return {made, [this, release](Object* object) { release(&object, &common_); }};
  }

  static std::vector<int> numbers(const void* array, std::size_t count) {
    return {static_cast<const int*>(array), static_cast<const int*>(array) + count};
  }

  Supernodes analyse(cholmod_sparse* graph, int* order) {
    const auto factor = owned(cholmod_analyze_p(graph, order, nullptr, 0, &common_), cholmod_free_factor);
    return {numbers(factor->Perm, factor->n), numbers(factor->super, factor->nsuper + 1),
            numbers(factor->pi, factor->nsuper + 1), numbers(factor->s, factor->ssize), common_.fl};
  }

  cholmod_common common_{};
};

}  // namespace

Supernodes find_supernodes(const std::vector<int>& firsts, const std::vector<SparseEntry>& lower) {
  Cholmod owner;
  const auto graph = owner.graph_of(firsts, lower);
  // METIS takes as long for a node as some 300,000 operations of the factor do, and saves only a part of them.
  constexpr double worth_metis = 2e6;
  const auto nodes = static_cast<double>(graph->nrow);
  const double operations_a_node = std::pow(firsts.back() / nodes, 3) / nodes;
  std::array<Supernodes, 3> found;
  in_parallel(2, [&](std::size_t task) {
    found[task] = task == 0 ? Cholmod().by_degree(graph.get()) : Cholmod().by_levels(graph.get());
    if (task == 0 && found[0].work * operations_a_node > worth_metis) found[2] = Cholmod().by_metis(graph.get());
  });
  return std::move(
      *std::min_element(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.work < b.work; }));
}

}  // namespace structlang::supernodal
