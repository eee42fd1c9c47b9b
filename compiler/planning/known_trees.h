// The decompositions that have been found so far. A large figure tends to repeat a few small blocks.
#pragma once

#include <map>
#include <vector>

#include "compiler/decomposition/cluster_tree.h"
#include "compiler/graph/weighted_graph.h"
#include "compiler/planning/method.h"

namespace gcs::planning {

class KnownTrees {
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

}  // namespace gcs::planning
