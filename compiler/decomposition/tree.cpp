// Tree decomposition and free completion (Joan-Arinyo, Soto-Riera and Vila-Marta). Every subgraph of a graph
// that has a tree decomposition has one too, so any set decomposition will do and none is taken back.
#include <llvm/ADT/STLExtras.h>

#include <functional>

#include "compiler/decomposition/completions.h"
#include "compiler/decomposition/methods.h"
#include "compiler/decomposition/set_decomposition.h"
#include "compiler/decomposition/tree_builder.h"

namespace gcs::decomposition {
namespace {

/// Every set is a cluster of the builder, which in the end keeps the rigid ones.
class TreeDecomposition {
 public:
  explicit TreeDecomposition(const WeightedGraph& graph);

  const TreeBuilder& builder() const { return builder_; }
  /// None unless every set was split down to its leaves.
  std::optional<Joins> missing() const;

 private:
  void add_leaf(const Subgraph& subgraph, Vertex a, Vertex b) {
    missing_.push_back({subgraph.name(std::min(a, b)), subgraph.name(std::max(a, b))});
  }
  void split(const Task& task, Budget& budget);
  bool split_off_ears(const Task& task);
  void complete_ears(const Subgraph& subgraph, const Peeling& peeling);

  TreeBuilder builder_;
  Joins missing_;
  int deficit_ = 0;
  bool complete_ = true;
};

TreeDecomposition::TreeDecomposition(const WeightedGraph& graph) : builder_(graph) {
  const Subgraph whole = Subgraph::whole(graph);
  deficit_ = whole.vertex_count() < 2 ? 0 : whole.deficit();
  Vertices isolated;
  for (const Vertex vertex : whole.vertices()) {
    if (whole.hyperedges_at(vertex).empty()) isolated.push_back(vertex);
  }
  if (!builder_.split_all(whole, [&](const Task& task, Budget& budget) { split(task, budget); }, isolated))
    complete_ = false;
}

std::optional<Joins> TreeDecomposition::missing() const {
  if (!complete_ || std::ssize(missing_) != deficit_) return std::nullopt;
  Joins sorted = missing_;
  std::ranges::sort(sorted);
  return sorted;
}

void TreeDecomposition::split(const Task& task, Budget& budget) {
  const Subgraph& subgraph = task.subgraph;
  if (subgraph.vertex_count() == 2 && subgraph.hyperedges().empty()) add_leaf(subgraph, 0, 1);
  const bool is_plate =
      subgraph.hyperedges().size() == 1 && subgraph.hyperedge(0).rigid && subgraph.deficit() == 0;
  if (subgraph.vertex_count() < 3 || is_plate || split_off_ears(task)) return;
  std::optional<SetDecomposition> sets = find_set_decomposition(subgraph, budget);
  if (!sets) {
    complete_ = false;
    return;
  }
  // The smallest is split first, so that a hard core does not use up the budget of the easy sets.
  std::ranges::stable_sort(*sets, std::greater(), [](const Subset& set) { return set.hyperedges.size(); });
  for (const Subset& set : *sets) {
    const Node cluster = builder_.add_cluster(task.cluster);
    builder_.move(subgraph, set.hyperedges, cluster);
    builder_.add_task(subgraph.with(subgraph.copies_of(set.hyperedges), set.kept), cluster);
  }
}

// A vertex with two edges at most makes two leaves, and the rest is the third set.
bool TreeDecomposition::split_off_ears(const Task& task) {
  const Subgraph& subgraph = task.subgraph;
  const Peeling peeling = peel(subgraph, [&](const Peeling::Ear& ear) {
    const auto is_pair = [&](HyperedgeIndex index) { return subgraph.hyperedge(index).vertices.size() == 2; };
    return ear.hyperedges.size() <= 2 && ear.neighbours.size() == ear.hyperedges.size() &&
           llvm::all_of(ear.hyperedges, is_pair);
  });
  if (peeling.ears.empty()) return false;
  complete_ears(subgraph, peeling);
  builder_.add_task(subgraph.with(subgraph.copies_of(peeling.core_hyperedges), peeling.core_vertices),
                    builder_.nest(task, peeling));
  return true;
}

// Puts the ears back in turn. A new leaf closes a triangle where it can, which keeps it short.
void TreeDecomposition::complete_ears(const Subgraph& subgraph, const Peeling& peeling) {
  const Vertices& core = peeling.core_vertices;
  std::vector<Vertex> mates(subgraph.vertex_count(), core[0]);
  mates[core[0]] = core[1];
  for (const HyperedgeIndex index : peeling.core_hyperedges) {
    const Vertices& ends = subgraph.hyperedge(index).vertices;
    for (std::size_t i = 0; ends.size() > 1 && i < ends.size(); ++i)
      mates[ends[i]] = ends[(i + 1) % ends.size()];
  }
  Vertex latest = core.back();
  for (const Peeling::Ear& ear : llvm::reverse(peeling.ears)) {
    const Vertex anchor = ear.neighbours.empty() ? latest : ear.neighbours[0];
    if (ear.neighbours.empty()) add_leaf(subgraph, ear.vertex, anchor);
    if (ear.neighbours.size() < 2) add_leaf(subgraph, ear.vertex, mates[anchor]);
    mates[ear.vertex] = anchor;
    latest = ear.vertex;
  }
}

}  // namespace

ClusterTree decompose_by_tree(const WeightedGraph& graph) {
  return TreeDecomposition(graph).builder().finish().tree;
}

std::optional<Joins> complete_by_tree(const WeightedGraph& graph) {
  return TreeDecomposition(graph).missing();
}

}  // namespace gcs::decomposition
