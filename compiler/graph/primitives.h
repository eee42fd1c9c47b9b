// A block of equations as a weighted graph.
//
// Its primitives are the entities that have variables, the line of each span whose direction is used, and the
// world. What is known already is one rigid edge with the world.
#pragma once

#include <optional>
#include <vector>

#include "compiler/graph/system_builder.h"
#include "compiler/graph/weighted_graph.h"

namespace gcs::graph {

struct Primitives {
  /// The world has neither.
  struct Primitive {
    EntityId entity;
    RayId line;
    bool known = false;
  };

  WeightedGraph graph;
  std::vector<Primitive> primitives;                        ///< By vertex.
  std::vector<llvm::SmallVector<EquationId, 2>> equations;  ///< By edge. A span's ends lie on it by none.
  std::optional<Vertex> world;

  /// Whether the edge holds only where the figure lies as it does in the world.
  bool is_grounded(std::uint32_t edge) const { return world && graph.edges[edge].vertices.back() == *world; }
};

/// Variables that are not the block's are known. The result refers to `graph`.
Primitives primitives_of(const ConstraintGraph& graph, const Block& block);

/// With each known primitive tied to the world by an edge of its own, in place of the one rigid edge. A
/// sequence that starts off the ground then cannot go on through it.
Primitives with_ground_apart(Primitives primitives);

}  // namespace gcs::graph
