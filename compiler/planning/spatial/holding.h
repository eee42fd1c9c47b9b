// Holds what no constraint does. A floating figure is built on a gauge, which holds it still by mates that
// any shape of it can meet, and then put where its sketch lies.
#pragma once

#include "compiler/graph/constraint_graph.h"
#include "compiler/graph/system_builder.h"
#include "compiler/planning/core/construction.h"

namespace gcs::planning::spatial {

/// Takes as few of `entities` as it needs, the first ones first, and keeps them as near to the sketch as
/// their shape allows. Returns the equations.
std::vector<EquationId> add_gauge(ConstraintGraph& graph, llvm::ArrayRef<EntityId> entities);

/// Moves the construction's values rigidly, as near as it can to what has a `near`; a settled figure lies
/// there already. With none, it moves them to the origin.
void fit_to_sketch(Construction& construction, bool settled);

/// Holds what is free where it is, by mates that keep the steps small. The graph's sketch must be a solution.
/// Returns the equations.
std::vector<EquationId> add_holds(Construction& construction, const Block& block, Holding holding);

}  // namespace gcs::planning::spatial
