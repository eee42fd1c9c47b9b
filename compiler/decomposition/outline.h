// What each cluster of a tree looks like from its parent.
#pragma once

#include <vector>

#include "compiler/decomposition/cluster_tree.h"

namespace gcs::decomposition {

/// Of a cluster with all that is under it.
struct Outline {
  Vertices hinges;  ///< What it shares with its parent's edges and other children, sorted.
  std::uint32_t edge_count = 0;
  int edge_weight = 0;
  int vertex_weight = 0;
};

std::vector<Outline> outlines_of(const WeightedGraph& graph, const ClusterTree& tree);

/// Gives each cluster its best base, and returns the tree's MDOF.
int choose_bases(const WeightedGraph& graph, const std::vector<Outline>& outlines, ClusterTree& tree);

}  // namespace gcs::decomposition
