// A figure as the papers see it: primitives weighted by their freedom, and constraints by what they take of
// it. Nothing here knows of coordinates, so 2D and 3D differ in the weights alone.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <functional>
#include <vector>

namespace gcs::graph {

using Vertex = std::uint32_t;
using Vertices = llvm::SmallVector<Vertex, 4>;

struct WeightedGraph {
  struct Edge {
    Vertices vertices;  ///< Sorted; one or more.
    int weight = 1;
  };

  int rigid_freedom = 3;     ///< 6 in space.
  std::vector<int> weights;  ///< For each vertex.
  std::vector<Edge> edges;
  /// Whether holding these primitives stops every rigid motion. Two parallel lines have the weight, and do
  /// not.
  std::function<bool(llvm::ArrayRef<Vertex>)> fixes;
};

}  // namespace gcs::graph
