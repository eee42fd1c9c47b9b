// Holds what is free in a figure in the plane by lengths and angles relative to its neighbours, so that it
// keeps its shape as the params move the rest.
#pragma once

#include <string>
#include <vector>

#include "compiler/graph/system_builder.h"
#include "compiler/planning/construction.h"

namespace gcs::planning {

/// The graph's sketch must be a solution. Returns the equations. They leave free only what has no neighbour
/// to be held by, such as the place of a whole part.
std::vector<graph::EquationId> add_shape_holds(Construction& construction, const graph::Block& block);

/// "the x of A"
std::string describe(const graph::ConstraintGraph& graph, graph::VariableId id);

}  // namespace gcs::planning
