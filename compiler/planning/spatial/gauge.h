// Holds a rigid figure still while it is built, by mates that any shape of it can meet.
#pragma once

#include "compiler/graph/constraint_graph.h"

namespace gcs::planning::spatial {

/// Takes as few of `entities` as it needs, the first ones first, and keeps them as near to the sketch as
/// their shape allows. Returns the equations.
std::vector<graph::EquationId> add_gauge(graph::ConstraintGraph& graph, llvm::ArrayRef<EntityId> entities);

}  // namespace gcs::planning::spatial
