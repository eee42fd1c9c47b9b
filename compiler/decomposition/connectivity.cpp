// Decomposition by connectivity (Zhang and Gao). The deficits of the two sides of a separating tuple add up
// to that of the tuple. A side that has none is solved first, and then makes the tuple rigid for the other.
#include <llvm/ADT/STLExtras.h>

#include <optional>

#include "compiler/decomposition/bridges.h"
#include "compiler/decomposition/draft.h"
#include "compiler/decomposition/methods.h"
#include "compiler/decomposition/peeling.h"
#include "compiler/decomposition/separating_tuples.h"

namespace gcs::decomposition {
namespace {

/// Tuples up to this length are tried even in a graph that shorter ones separate.
constexpr std::uint32_t kAlwaysTried = 3;

struct Split {
  PieceIndices rigid_side;
  PieceIndices other_side;
  graph::Vertices cut;
};

/// How much a bridge takes from the deficit of the tuple.
int bracing(const Part& part, const Bridge& bridge) {
  int weight = -part.weight(bridge.inner);
  for (const PieceIndex index : bridge.pieces) weight += part.piece(index).weight;
  return weight;
}

/// The split whose rigid side has the chosen bridges and the pieces within the tuple, if that side is rigid.
std::optional<Split> split_off(const Part& part, const std::vector<Bridge>& bridges,
                               llvm::function_ref<bool(const Bridge&)> is_chosen) {
  graph::Vertices attachments;
  int deficit = -part.rigid_freedom();
  bool leaves_any = false;
  for (const Bridge& bridge : bridges) {
    if (bridge.inner.empty() || is_chosen(bridge)) {
      attachments.append(bridge.attachments);
      deficit -= bracing(part, bridge);
    } else {
      leaves_any = true;
    }
  }
  sort_unique(attachments);
  if (!leaves_any || deficit + part.weight(attachments) != 0) return std::nullopt;
  Split split;
  for (const Bridge& bridge : bridges)
    (bridge.inner.empty() || is_chosen(bridge) ? split.rigid_side : split.other_side).append(bridge.pieces);
  split.cut = part.border(split.rigid_side);
  if (split.rigid_side.size() < 2 || !part.fixes(split.cut)) return std::nullopt;
  return split;
}

std::optional<Split> split_at(const Part& part, llvm::ArrayRef<graph::Vertex> tuple, Budget& budget) {
  if (!part.fixes(tuple)) return std::nullopt;
  const std::vector<Bridge> bridges = bridges_of(part, tuple);
  // In a rigid part, a side is rigid just when it has every bridge that braces the tuple.
  const auto braces = [&](const Bridge& bridge) {
    return !bridge.inner.empty() && bracing(part, bridge) > 0;
  };
  if (llvm::any_of(bridges, braces)) {
    if (std::optional<Split> split = split_off(part, bridges, braces)) return split;
  } else {
    const Bridge* middle = &bridges[bridges.size() / 2];
    const auto in_first_half = [&](const Bridge& bridge) { return &bridge < middle; };
    const bool any_inner =
        std::any_of(bridges.data(), middle, [](const Bridge& b) { return !b.inner.empty(); });
    if (std::optional<Split> split = any_inner ? split_off(part, bridges, in_first_half) : std::nullopt)
      return split;
  }
  for (const Bridge& alone : bridges) {
    if (alone.inner.empty() || !budget.spend(bridges.size() + alone.pieces.size())) continue;
    if (auto split = split_off(part, bridges, [&](const Bridge& bridge) { return &bridge == &alone; }))
      return split;
  }
  return std::nullopt;
}

std::optional<Split> find_split(const Part& part, Budget& budget) {
  std::optional<Split> split;
  bool separable = false;
  for (std::uint32_t length = 1; length + 2 <= part.vertex_count(); ++length) {
    for_each_separating_tuple(part, length, budget, [&](llvm::ArrayRef<graph::Vertex> tuple) {
      separable = true;
      split = split_at(part, tuple, budget);
      return !split;
    });
    if (split || budget.spent() || (separable && length >= kAlwaysTried)) break;
  }
  return split;
}

/// The neighbours of a vertex that its pieces just determine are a tuple whose other side is rigid. Returns
/// whether there was such a vertex.
bool split_off_ears(const Task& task, Draft& draft, std::vector<Task>& tasks) {
  const Part& part = task.part;
  if (part.deficit() != 0) return false;
  const Peeling peeling = peel(part, [&](const Peeling::Ear& ear) {
    return ear.weight == part.weight(ear.vertex) && part.fixes(ear.neighbours);
  });
  if (peeling.ears.empty()) return false;
  Node cluster = task.cluster;
  for (const Peeling::Ear& ear : peeling.ears) {
    draft.move(part, ear.pieces, cluster);
    cluster = draft.add_cluster(cluster);
  }
  draft.move(part, peeling.core_pieces, cluster);
  tasks.push_back({part.with(part.copies_of(peeling.core_pieces)), cluster});
  return true;
}

ClusterTree connectivity(const graph::WeightedGraph& graph) {
  Draft draft(graph);
  const Part whole = Part::whole(graph);
  Budget budget(whole.size());
  std::vector<Task> tasks;
  tasks.push_back({whole.with(whole.pieces()), draft.root()});
  while (!tasks.empty() && budget.spend(8 * tasks.back().part.size())) {
    const Task task = std::move(tasks.back());
    tasks.pop_back();
    if (split_off_ears(task, draft, tasks)) continue;
    const Part& part = task.part;
    const std::optional<Split> split = find_split(part, budget);
    if (!split) continue;
    const Node child = draft.add_cluster(task.cluster);
    draft.move(part, split->rigid_side, child);
    std::vector<Piece> modified = part.copies_of(split->other_side);
    modified.push_back(part.rigid_piece(split->cut, child));
    tasks.push_back({part.with(std::move(modified)), task.cluster});
    tasks.push_back({part.with(part.copies_of(split->rigid_side)), child});
    // The smaller side goes first, so that a hard core does not use up the budget of the easy parts.
    if (split->rigid_side.size() > split->other_side.size()) std::swap(tasks.back(), tasks[tasks.size() - 2]);
  }
  return draft.finish().tree;
}

}  // namespace

ClusterTree decompose_by_connectivity(const graph::WeightedGraph& graph) { return connectivity(graph); }

}  // namespace gcs::decomposition
