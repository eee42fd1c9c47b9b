// The decompositions that have been found so far. A large figure tends to repeat a few small blocks.
#pragma once

#include <map>
#include <vector>

#include "compiler/graph/weighted_graph.h"
#include "compiler/planning/cluster_tree.h"
#include "compiler/planning/method.h"

namespace gcs {

class KnownTrees {
 public:
  /// The same as `decompose` gives.
  ClusterTree decompose(const WeightedGraph& graph, Method method);

 private:
  struct Entry {
    std::map<Vertices, bool> fixes;  ///< All that the method asked of the geometry.
    ClusterTree tree;
  };

  std::map<std::vector<int>, Entry> entries_;  ///< By method, weights and edges.
};

}  // namespace gcs
