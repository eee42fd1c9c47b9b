// The general construction sequence from the best base (Latham and Middleditch; Gao and Zhang).
#include "compiler/decomposition/draft.h"
#include "compiler/decomposition/methods.h"

namespace gcs::decomposition {

// Choosing the base is all that there is to do, and every draft ends with that.
ClusterTree decompose_by_sequence(const graph::WeightedGraph& graph) { return Draft(graph).finish().tree; }

}  // namespace gcs::decomposition
