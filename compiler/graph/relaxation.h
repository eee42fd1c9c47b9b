// Moves a figure as little as it can until its equations hold.
#pragma once

#include <vector>

#include "compiler/graph/constraint_graph.h"
#include "compiler/graph/system_builder.h"

namespace gcs::graph {

struct Relaxed {
  Configuration configuration;
  /// The equations of the parts for which no solution was found, the most violated first.
  std::vector<EquationId> unmet;
  std::size_t work = 0;  ///< Equations times iterations.
};

/// Moves the block's variables from `start` to a solution, and then along the solutions towards the graph's
/// sketch, as far as that shrinks no segment or radius to a sliver.
Relaxed relax(const ConstraintGraph& graph, const Block& block, const Configuration& start);

}  // namespace gcs::graph
