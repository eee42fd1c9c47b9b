// A tree while a method builds it, in any order. It is sound at every moment, so a method may stop anywhere.
#pragma once

#include <vector>

#include "compiler/decomposition/budget.h"
#include "compiler/decomposition/cluster_tree.h"
#include "compiler/decomposition/peeling.h"

namespace gcs::decomposition {

struct Decomposition {
  ClusterTree tree;
  int mdof = 0;
};

/// A subgraph that is still to be split, and the cluster that has its hyperedges.
struct Task {
  Subgraph subgraph;
  Node cluster;
};

class TreeBuilder {
 public:
  /// At first the root has every edge.
  explicit TreeBuilder(const WeightedGraph& graph) : graph_(graph), parents_(root() + 1, root()) {}

  Node root() const { return graph_.edges.size(); }
  Node add_cluster(Node parent) {
    parents_.push_back(parent);
    return parents_.size() - 1;
  }
  void move(Node node, Node cluster) { parents_[node] = cluster; }
  void move(const Subgraph& subgraph, llvm::ArrayRef<HyperedgeIndex> hyperedges, Node cluster) {
    for (const HyperedgeIndex index : hyperedges) move(subgraph.hyperedge(index).node, cluster);
  }

  /// Gives each ear a cluster within that of the one before, and the core the innermost, which it returns.
  Node nest(const Task& task, const Peeling& peeling);

  void add_task(Subgraph subgraph, Node cluster) { tasks_.push_back({std::move(subgraph), cluster}); }
  /// Calls `split` on the whole graph, with the vertices in `kept`, and then on each task that it adds, the
  /// latest first. Returns false if the budget ends before they do.
  bool split_all(const Subgraph& whole, llvm::function_ref<void(const Task&, Budget&)> split,
                 llvm::ArrayRef<Vertex> kept = {});

  /// Gives up to its parent each cluster that is not rigid, is a single edge or child, or is not fixed by
  /// what it shares. Then chooses the bases.
  Decomposition finish() const;

 private:
  const WeightedGraph& graph_;
  std::vector<Node> parents_;
  std::vector<Task> tasks_;
};

/// The tree, unless the best sequence has a smaller MDOF. That can happen when a budget ends, and in space,
/// where rigid parts may share an edge and only one of them can have it.
ClusterTree or_best_sequence(const WeightedGraph& graph, Decomposition decomposition);

}  // namespace gcs::decomposition
