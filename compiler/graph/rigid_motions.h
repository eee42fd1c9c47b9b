// The motions of a whole figure, which do not count as a floating one's freedom.
#pragma once

#include <vector>

#include "compiler/graph/constraint_graph.h"

namespace gcs {

/// As few variables as stop every rigid motion of the sketch when they are held. They are taken from the most
/// constrained entities, so that the rest is seen to move against those.
std::vector<VariableId> grounding_variables(const ConstraintGraph& graph);

}  // namespace gcs
