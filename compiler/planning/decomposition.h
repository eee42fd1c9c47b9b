// Chooses the tree by which a block is built.
#pragma once

#include "compiler/decomposition/cluster_tree.h"
#include "compiler/graph/primitives.h"
#include "compiler/planning/method.h"

namespace gcs::planning {

/// With `Auto`, the tree whose largest merge is the smallest. It depends on the graph alone, and so is the
/// same in every attempt at a figure.
decomposition::ClusterTree decompose(const graph::WeightedGraph& graph, Method method);

/// If what is unknown is rigid by itself, it is a cluster under a root that puts it in place: a platform.
/// Else a root alone.
decomposition::ClusterTree split_off_platform(const graph::Primitives& primitives);

}  // namespace gcs::planning
