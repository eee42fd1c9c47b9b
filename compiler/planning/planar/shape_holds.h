// Holds what is free in a figure in the plane by lengths and angles relative to its neighbours, so that it
// keeps its shape as the params move the rest.
#pragma once

#include "compiler/graph/system_builder.h"
#include "compiler/planning/core/construction.h"

namespace gcs::planning::planar {

/// Adds the equations to `block`. The graph's sketch must be a solution. They leave free only what has no
/// neighbour to be held by, such as the place of a whole part.
void hold_shape(Construction& construction, graph::Block& block);

}  // namespace gcs::planning::planar
