#include "compiler/decomposition/bases.h"

#include <llvm/ADT/STLExtras.h>

#include <functional>
#include <utility>

namespace gcs::decomposition {
namespace {

/// The bodies and the rigid hyperedges, the bulkiest first.
std::vector<std::pair<int, Vertices>> ready_bases(const Subgraph& subgraph) {
  std::vector<std::pair<int, Vertices>> bases;
  for (const Hyperedge& hyperedge : subgraph.hyperedges()) {
    if (!hyperedge.rigid) continue;
    const auto* body =
        llvm::find_if(hyperedge.vertices, [&](Vertex vertex) { return subgraph.is_body(vertex); });
    const bool by_body = hyperedge.is_plate() && body != hyperedge.vertices.end();
    bases.emplace_back(hyperedge.bulk, by_body ? Vertices{*body} : hyperedge.vertices);
  }
  for (const Vertex vertex : subgraph.vertices()) {
    if (subgraph.is_body(vertex)) bases.emplace_back(subgraph.rigid_freedom(), Vertices{vertex});
  }
  std::ranges::stable_sort(bases, std::greater(), &std::pair<int, Vertices>::first);
  return bases;
}

/// What a hyperedge says of the shape of a sorted set.
int weight_within(const Subgraph& subgraph, const Hyperedge& hyperedge, const Vertices& set) {
  Vertices common;
  for (const Vertex vertex : set) {
    if (std::ranges::binary_search(hyperedge.vertices, vertex)) common.push_back(vertex);
  }
  if (common.size() == hyperedge.vertices.size()) return hyperedge.weight;
  return hyperedge.is_plate() ? subgraph.weight(common) - subgraph.grip(common) : 0;
}

class BaseSearch {
 public:
  BaseSearch(Sequencer& sequencer, llvm::function_ref<bool(const Vertices&)> visit)
      : sequencer_(sequencer),
        subgraph_(sequencer.subgraph()),
        visit_(visit),
        reached_by_(subgraph_.vertex_count()) {}

  void run() {
    for (const auto& [bulk, base] : ready_bases(subgraph_)) {
      if (!is_reached(base) && !start(base, 0)) return;
    }
    for (const Hyperedge& hyperedge : subgraph_.hyperedges()) {
      if (!hyperedge.rigid && hyperedge.vertices.size() <= 3 && !grow(hyperedge.vertices)) return;
    }
  }

 private:
  bool is_reached(const Vertices& base) const {
    const std::uint32_t first = reached_by_[base[0]];
    return first != 0 && llvm::all_of(base, [&](Vertex vertex) { return reached_by_[vertex] == first; });
  }

  bool is_rigid(const Vertices& set) {
    HyperedgeIndices near;
    for (const Vertex vertex : set) llvm::append_range(near, subgraph_.hyperedges_at(vertex));
    sequencer_.budget().spend(4 * near.size());
    sort_unique(near);
    int deficit = subgraph_.weight(set) - subgraph_.rigid_freedom();
    for (const HyperedgeIndex index : near)
      deficit -= weight_within(subgraph_, subgraph_.hyperedge(index), set);
    return deficit == 0 && subgraph_.fixes(set);
  }

  /// These three return whether to go on.
  bool start(const Vertices& base, int unknowns) {
    sequencer_.start(base, unknowns);
    ++count_;
    for (const Vertex vertex : sequencer_.sequence().vertices) reached_by_[vertex] = count_;
    return visit_(base) && !sequencer_.budget().spent();
  }

  bool start_if_rigid(const Vertices& set) {
    if (is_reached(set) || !is_rigid(set)) return sequencer_.budget().spend(1);
    return start(set, subgraph_.weight(set) - subgraph_.rigid_freedom());
  }

  /// Tries the vertices of a hyperedge, and those of a pair with each third that may close a triangle.
  bool grow(const Vertices& seed) {
    if (!start_if_rigid(seed)) return false;
    if (seed.size() != 2) return true;
    const Vertex end = subgraph_.hyperedges_at(seed[0]).size() <= subgraph_.hyperedges_at(seed[1]).size()
                           ? seed[0]
                           : seed[1];
    for (const HyperedgeIndex index : subgraph_.hyperedges_at(end)) {
      for (const Vertex third : subgraph_.hyperedge(index).vertices) {
        Vertices triple{seed[0], seed[1], third};
        sort_unique(triple);
        if (triple.size() == 3 && !start_if_rigid(triple)) return false;
      }
    }
    return true;
  }

  Sequencer& sequencer_;
  const Subgraph& subgraph_;
  llvm::function_ref<bool(const Vertices&)> visit_;
  std::vector<std::uint32_t> reached_by_;  ///< The last base that reached each vertex, counted from 1.
  std::uint32_t count_ = 0;
};

}  // namespace

void for_each_base(Sequencer& sequencer, llvm::function_ref<bool(const Vertices&)> visit) {
  BaseSearch(sequencer, visit).run();
}

BestBase best_base(const Subgraph& subgraph) {
  Budget budget(subgraph.size());
  Sequencer sequencer(subgraph, budget);
  BestBase best{.mdof = std::max(0, sequencer.sequence().unplaced_weight - subgraph.rigid_freedom())};
  double least_work = 0;
  for_each_base(sequencer, [&](const Vertices& base) {
    sequencer.finish();
    const ConstructionSequence& sequence = sequencer.sequence();
    const auto squared = [](double count) { return count * count; };
    double work = squared(sequence.unplaced_weight);
    for (const auto& step : sequence.steps) work += step.coupled ? squared(step.unknowns) : 0;
    if (best.base.empty() || std::pair(sequence.mdof(), work) < std::pair(best.mdof, least_work)) {
      best = {base, sequence.mdof()};
      least_work = work;
    }
    return least_work > 0;
  });
  return best;
}

}  // namespace gcs::decomposition
