// Tree decomposition and free completion (Joan-Arinyo, Soto-Riera and Vila-Marta). Every subgraph of a graph
// that has a tree decomposition has one too, so any set decomposition will do and none is taken back.
#include <llvm/ADT/STLExtras.h>

#include <functional>

#include "compiler/decomposition/draft.h"
#include "compiler/decomposition/methods.h"
#include "compiler/decomposition/peeling.h"
#include "compiler/decomposition/set_decomposition.h"

namespace gcs::decomposition {
namespace {

using Leaves = std::vector<std::array<graph::Vertex, 2>>;

/// Every set is a cluster of the draft, which in the end keeps the rigid ones.
class TreeDecomposition {
 public:
  explicit TreeDecomposition(const graph::WeightedGraph& graph);

  const Draft& draft() const { return draft_; }
  /// None unless every set was split down to its leaves.
  std::optional<Leaves> missing() const;

 private:
  void add_leaf(const Part& part, graph::Vertex a, graph::Vertex b) {
    missing_.push_back({part.name(std::min(a, b)), part.name(std::max(a, b))});
  }
  void add_task(const Part& part, const Subset& set, Node cluster) {
    draft_.move(part, set.pieces, cluster);
    tasks_.push_back({part.with(part.copies_of(set.pieces), set.kept), cluster});
  }
  void split(const Task& task, Budget& budget);
  bool split_off_ears(const Task& task);
  void complete_ears(const Part& part, const Peeling& peeling);

  Draft draft_;
  std::vector<Task> tasks_;
  Leaves missing_;
  int deficit_ = 0;
  bool complete_ = true;
};

TreeDecomposition::TreeDecomposition(const graph::WeightedGraph& graph) : draft_(graph) {
  const Part whole = Part::whole(graph);
  deficit_ = whole.vertex_count() < 2 ? 0 : whole.deficit();
  Budget budget(whole.size());
  graph::Vertices isolated;
  for (const graph::Vertex vertex : whole.vertices()) {
    if (whole.pieces_at(vertex).empty()) isolated.push_back(vertex);
  }
  tasks_.push_back({whole.with(whole.pieces(), isolated), draft_.root()});
  while (!tasks_.empty() && budget.spend(8 * tasks_.back().part.size())) {
    const Task task = std::move(tasks_.back());
    tasks_.pop_back();
    split(task, budget);
  }
}

std::optional<Leaves> TreeDecomposition::missing() const {
  if (!complete_ || !tasks_.empty() || std::ssize(missing_) != deficit_) return std::nullopt;
  Leaves sorted = missing_;
  std::ranges::sort(sorted);
  return sorted;
}

void TreeDecomposition::split(const Task& task, Budget& budget) {
  const Part& part = task.part;
  if (part.vertex_count() == 2 && part.pieces().empty()) add_leaf(part, 0, 1);
  const bool is_plate = part.pieces().size() == 1 && part.piece(0).rigid && part.deficit() == 0;
  if (part.vertex_count() < 3 || is_plate || split_off_ears(task)) return;
  std::optional<SetDecomposition> sets = find_set_decomposition(part, budget);
  if (!sets) {
    complete_ = false;
    return;
  }
  // The smallest is split first, so that a hard core does not use up the budget of the easy sets.
  std::ranges::stable_sort(*sets, std::greater(), [](const Subset& set) { return set.pieces.size(); });
  for (const Subset& set : *sets) add_task(part, set, draft_.add_cluster(task.cluster));
}

// A vertex with two edges at most makes two leaves, and the rest is the third set.
bool TreeDecomposition::split_off_ears(const Task& task) {
  const Part& part = task.part;
  const Peeling peeling = peel(part, [&](const Peeling::Ear& ear) {
    const auto is_pair = [&](PieceIndex index) { return part.piece(index).vertices.size() == 2; };
    return ear.pieces.size() <= 2 && ear.neighbours.size() == ear.pieces.size() &&
           llvm::all_of(ear.pieces, is_pair);
  });
  if (peeling.ears.empty()) return false;
  complete_ears(part, peeling);
  Node cluster = task.cluster;
  for (const Peeling::Ear& ear : peeling.ears) {
    draft_.move(part, ear.pieces, cluster);
    cluster = draft_.add_cluster(cluster);
  }
  add_task(part, {peeling.core_pieces, peeling.core_vertices}, cluster);
  return true;
}

// Puts the ears back in turn. A new leaf closes a triangle where it can, which keeps it short.
void TreeDecomposition::complete_ears(const Part& part, const Peeling& peeling) {
  const graph::Vertices& core = peeling.core_vertices;
  std::vector<graph::Vertex> mates(part.vertex_count(), core[0]);
  mates[core[0]] = core[1];
  for (const PieceIndex index : peeling.core_pieces) {
    const graph::Vertices& ends = part.piece(index).vertices;
    for (std::size_t i = 0; ends.size() > 1 && i < ends.size(); ++i)
      mates[ends[i]] = ends[(i + 1) % ends.size()];
  }
  graph::Vertex latest = core.back();
  for (const Peeling::Ear& ear : llvm::reverse(peeling.ears)) {
    const graph::Vertex anchor = ear.neighbours.empty() ? latest : ear.neighbours[0];
    if (ear.neighbours.empty()) add_leaf(part, ear.vertex, anchor);
    if (ear.neighbours.size() < 2) add_leaf(part, ear.vertex, mates[anchor]);
    mates[ear.vertex] = anchor;
    latest = ear.vertex;
  }
}

}  // namespace

ClusterTree decompose_by_tree(const graph::WeightedGraph& graph) {
  return TreeDecomposition(graph).draft().finish().tree;
}

std::optional<std::vector<std::array<graph::Vertex, 2>>> missing_leaves(const graph::WeightedGraph& graph) {
  return TreeDecomposition(graph).missing();
}

}  // namespace gcs::decomposition
