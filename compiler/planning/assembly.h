// Turns a cluster tree into steps, whichever method made it.
//
// Each cluster is a sequence of its own. It is built in the frame of one of its children, or of a base that
// is held still, and the other children are moved into place. A cluster that cannot be built by itself, as
// when it lacks the ends of a line, is built with its parent.
#pragma once

#include "compiler/planning/sequence.h"

namespace gcs::planning {

/// Gives the block's values to `outer`, from which it takes those that are known; or adds a condition that
/// fails. Does neither, and returns false, if the tree is of no help. `options` are those of the
/// sequence that the block is in.
bool assemble(Construction& construction, ClosedForms& outer, const Block& block,
              const graph::Primitives& primitives, const decomposition::ClusterTree& tree,
              const SequenceOptions& options);

}  // namespace gcs::planning
