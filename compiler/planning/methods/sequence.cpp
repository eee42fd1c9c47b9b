// The general construction sequence from the best base (Latham and Middleditch; Gao and Zhang).
#include "compiler/planning/methods/draft.h"
#include "compiler/planning/methods/methods.h"

namespace gcs {

// Choosing the base is all that there is to do, and every draft ends with that.
ClusterTree decompose_by_sequence(const WeightedGraph& graph) { return methods::Draft(graph).finish().tree; }

}  // namespace gcs
