// What every method of decomposition gives.
#pragma once

#include <cstdint>
#include <vector>

#include "compiler/graph/weighted_graph.h"

namespace gcs::decomposition {

using graph::Vertex, graph::Vertices, graph::WeightedGraph;

/// A rigid part of a graph: its own edges, and its children, each of which is solved first and is then
/// one rigid constraint on the primitives that it shares with the rest. Its primitives are those of its edges
/// and children.
struct Cluster {
  std::vector<std::uint32_t> edges;
  std::vector<std::uint32_t> children;
  /// The primitives to start from, if the method has a choice. They may be a child's.
  Vertices base;
};

/// Children come before their parent, and the root last. Each edge is in one cluster. A graph that does not
/// decompose is a root alone.
using ClusterTree = std::vector<Cluster>;

}  // namespace gcs::decomposition
