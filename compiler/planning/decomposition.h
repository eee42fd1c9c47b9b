// Chooses the tree by which a block is built.
#pragma once

#include "compiler/graph/primitives.h"
#include "compiler/planning/cluster_tree.h"
#include "compiler/planning/method.h"

namespace gcs {

/// With `Auto`, the tree whose largest merge is the smallest. It depends on the graph alone, and so is the
/// same in every attempt at a figure.
ClusterTree decompose(const WeightedGraph& graph, Method method);

/// If what is unknown is rigid by itself, it is a cluster under a root that puts it in place: a platform.
/// Else a root alone.
ClusterTree split_off_platform(const Primitives& primitives);

}  // namespace gcs
