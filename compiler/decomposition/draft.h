// A tree while a method builds it, in any order. It is sound at every moment, so a method may stop anywhere.
#pragma once

#include <vector>

#include "compiler/decomposition/cluster_tree.h"
#include "compiler/decomposition/part.h"

namespace gcs::decomposition {

struct Decomposition {
  ClusterTree tree;
  int mdof = 0;
};

class Draft {
 public:
  /// At first the root has every edge.
  explicit Draft(const graph::WeightedGraph& graph) : graph_(graph), parents_(root() + 1, root()) {}

  Node root() const { return graph_.edges.size(); }
  Node add_cluster(Node parent) {
    parents_.push_back(parent);
    return parents_.size() - 1;
  }
  void move(Node node, Node cluster) { parents_[node] = cluster; }
  void move(const Part& part, llvm::ArrayRef<PieceIndex> pieces, Node cluster) {
    for (const PieceIndex index : pieces) move(part.piece(index).node, cluster);
  }

  /// Gives up to its parent each cluster that is not rigid, is a single edge or child, or is not fixed by
  /// what it shares. Then chooses the bases.
  Decomposition finish() const;

 private:
  const graph::WeightedGraph& graph_;
  std::vector<Node> parents_;
};

/// A part that is still to be split, and the cluster that has its pieces.
struct Task {
  Part part;
  Node cluster;
};

/// The tree, unless the best sequence has a smaller MDOF. That can happen when a budget ends, and in space,
/// where rigid parts may share an edge and only one of them can have it.
ClusterTree or_best_sequence(const graph::WeightedGraph& graph, Decomposition decomposition);

}  // namespace gcs::decomposition
