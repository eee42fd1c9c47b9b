// Holds what is free in a solved figure where it is, by mates that keep the steps small.
//
// An entity that its own mates leave free can be built last and held there. Peeling those off finishes a tree
// of parts. The Jacobian's free columns hold the loops that are left.
#pragma once

#include "compiler/graph/system_builder.h"
#include "compiler/planning/core/construction.h"

namespace gcs::planning::spatial {

/// The graph's sketch must be a solution. Returns the equations.
std::vector<graph::EquationId> add_holds(Construction& construction, const graph::Block& block,
                                         Holding holding);

}  // namespace gcs::planning::spatial
