// The general construction sequence from the best base (Latham and Middleditch; Gao and Zhang).
#include "compiler/decomposition/methods.h"
#include "compiler/decomposition/tree_builder.h"

namespace gcs::decomposition {

// Choosing the base is all that there is to do, and every method ends with that.
ClusterTree decompose_by_sequence(const WeightedGraph& graph) { return TreeBuilder(graph).finish().tree; }

}  // namespace gcs::decomposition
