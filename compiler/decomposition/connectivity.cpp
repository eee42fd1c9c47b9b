// The method of "Geometric Constraint Solving Based on Connectivity of Graph". The deficits of the two sides
// of a separating tuple add up to that of the tuple. A side that has none is solved first, and then makes the
// tuple rigid for the other.
#include <llvm/ADT/STLExtras.h>

#include <optional>

#include "compiler/decomposition/cuts.h"
#include "compiler/decomposition/methods.h"
#include "compiler/decomposition/tree_builder.h"

namespace gcs::decomposition {
namespace {

/// Tuples up to this length are tried even in a graph that shorter ones separate.
constexpr std::uint32_t kAlwaysTried = 3;

struct Split {
  HyperedgeIndices rigid_side;
  HyperedgeIndices other_side;
  Vertices cut;
};

/// How much a bridge takes from the deficit of the tuple.
int bracing(const Subgraph& subgraph, const Bridge& bridge) {
  int weight = -subgraph.weight(bridge.inner);
  for (const HyperedgeIndex index : bridge.hyperedges) weight += subgraph.hyperedge(index).weight;
  return weight;
}

/// The split whose rigid side has the chosen bridges and the hyperedges within the tuple, if that side is
/// rigid.
std::optional<Split> split_off(const Subgraph& subgraph, const std::vector<Bridge>& bridges,
                               llvm::function_ref<bool(const Bridge&)> is_chosen) {
  Vertices attachments;
  int deficit = -subgraph.rigid_freedom();
  bool leaves_any = false;
  for (const Bridge& bridge : bridges) {
    if (bridge.inner.empty() || is_chosen(bridge)) {
      attachments.append(bridge.attachments);
      deficit -= bracing(subgraph, bridge);
    } else {
      leaves_any = true;
    }
  }
  sort_unique(attachments);
  if (!leaves_any || deficit + subgraph.weight(attachments) != 0) return std::nullopt;
  Split split;
  for (const Bridge& bridge : bridges)
    (bridge.inner.empty() || is_chosen(bridge) ? split.rigid_side : split.other_side)
        .append(bridge.hyperedges);
  split.cut = subgraph.border(split.rigid_side);
  if (split.rigid_side.size() < 2 || !subgraph.fixes(split.cut)) return std::nullopt;
  return split;
}

std::optional<Split> split_at(const Subgraph& subgraph, llvm::ArrayRef<Vertex> tuple, Budget& budget) {
  if (!subgraph.fixes(tuple)) return std::nullopt;
  const std::vector<Bridge> bridges = bridges_of(subgraph, tuple);
  // In a rigid subgraph, a side is rigid just when it has every bridge that braces the tuple.
  const auto braces = [&](const Bridge& bridge) {
    return !bridge.inner.empty() && bracing(subgraph, bridge) > 0;
  };
  if (llvm::any_of(bridges, braces)) {
    if (std::optional<Split> split = split_off(subgraph, bridges, braces)) return split;
  } else {
    const Bridge* middle = &bridges[bridges.size() / 2];
    const auto in_first_half = [&](const Bridge& bridge) { return &bridge < middle; };
    const bool any_inner =
        std::any_of(bridges.data(), middle, [](const Bridge& b) { return !b.inner.empty(); });
    if (std::optional<Split> split = any_inner ? split_off(subgraph, bridges, in_first_half) : std::nullopt)
      return split;
  }
  for (const Bridge& alone : bridges) {
    if (alone.inner.empty() || !budget.spend(bridges.size() + alone.hyperedges.size())) continue;
    if (auto split = split_off(subgraph, bridges, [&](const Bridge& bridge) { return &bridge == &alone; }))
      return split;
  }
  return std::nullopt;
}

std::optional<Split> find_split(const Subgraph& subgraph, Budget& budget) {
  std::optional<Split> split;
  bool separable = false;
  for (std::uint32_t length = 1; length + 2 <= subgraph.vertex_count(); ++length) {
    for_each_separating_tuple(subgraph, length, budget, [&](llvm::ArrayRef<Vertex> tuple) {
      separable = true;
      split = split_at(subgraph, tuple, budget);
      return !split;
    });
    if (split || budget.spent() || (separable && length >= kAlwaysTried)) break;
  }
  return split;
}

/// The neighbours of a vertex that its hyperedges just determine are a tuple whose other side is rigid.
/// Returns whether there was such a vertex.
bool split_off_ears(const Task& task, TreeBuilder& builder) {
  const Subgraph& subgraph = task.subgraph;
  if (subgraph.deficit() != 0) return false;
  const Peeling peeling = peel(subgraph, [&](const Peeling::Ear& ear) {
    return ear.weight == subgraph.weight(ear.vertex) && subgraph.fixes(ear.neighbours);
  });
  if (peeling.ears.empty()) return false;
  builder.add_task(subgraph.with(subgraph.copies_of(peeling.core_hyperedges)), builder.nest(task, peeling));
  return true;
}

}  // namespace

ClusterTree decompose_by_connectivity(const WeightedGraph& graph) {
  TreeBuilder builder(graph);
  builder.split_all(Subgraph::whole(graph), [&](const Task& task, Budget& budget) {
    const Subgraph& subgraph = task.subgraph;
    const std::optional<Split> split =
        split_off_ears(task, builder) ? std::nullopt : find_split(subgraph, budget);
    if (!split) return;
    const Node child = builder.add_cluster(task.cluster);
    builder.move(subgraph, split->rigid_side, child);
    std::vector<Hyperedge> modified = subgraph.copies_of(split->other_side);
    modified.push_back(subgraph.rigid_hyperedge(split->cut, child));
    std::array sides{Task{subgraph.with(std::move(modified)), task.cluster},
                     Task{subgraph.with(subgraph.copies_of(split->rigid_side)), child}};
    // The smaller side goes first, so that a hard core does not use up the budget of the easy parts.
    if (split->rigid_side.size() > split->other_side.size()) std::swap(sides[0], sides[1]);
    for (Task& side : sides) builder.add_task(std::move(side.subgraph), side.cluster);
  });
  return builder.finish().tree;
}

}  // namespace gcs::decomposition
