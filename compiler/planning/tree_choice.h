// Chooses the tree by which a block is built.
#pragma once

#include <map>

#include "compiler/decomposition/cluster_tree.h"
#include "compiler/graph/primitives.h"
#include "compiler/planning/method.h"

namespace gcs::planning {

/// With `Auto`, the tree whose largest merge is the smallest. It depends on the graph alone, and so is the
/// same in every attempt at a figure.
decomposition::ClusterTree decompose(const graph::WeightedGraph& graph, Method method);

/// The trees that have been found so far. A large figure tends to repeat a few small blocks.
class TreeCache {
 public:
  /// The same as `decompose` gives.
  decomposition::ClusterTree decompose(const graph::WeightedGraph& graph, Method method);

 private:
  struct Entry {
    std::map<graph::Vertices, bool> fixes;  ///< All that the method asked of the geometry.
    decomposition::ClusterTree tree;
  };

  std::map<std::vector<int>, Entry> entries_;  ///< By method, weights and edges.
};

/// If what is unknown is rigid by itself, it is a cluster under a root that puts it in place: a platform.
/// Else a root alone.
decomposition::ClusterTree split_off_platform(const graph::Primitives& primitives);

}  // namespace gcs::planning
