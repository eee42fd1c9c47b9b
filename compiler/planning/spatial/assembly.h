// Turns a cluster tree into steps in space, whichever method made it.
//
// Each cluster is a sequence of its own, in the frame of one of its children or of a gauge. The other
// children are placed as bodies are. A cluster that cannot be built by itself is built with its parent.
#pragma once

#include "compiler/decomposition/cluster_tree.h"
#include "compiler/graph/primitives.h"
#include "compiler/planning/spatial/layout.h"

namespace gcs::planning::spatial {

/// Returns the block's values, over `outer`; or adds a condition that fails. Does neither if the tree is of
/// no help. `depth` counts the assemblies around this one.
std::optional<Layout> assemble(Construction& construction, const Layout& outer, const graph::Block& block,
                               const graph::Primitives& primitives, const decomposition::ClusterTree& tree,
                               int depth);

}  // namespace gcs::planning::spatial
