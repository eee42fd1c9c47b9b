// The methods of decomposition. They judge by weights and by `fixes` alone, so they take the equations
// to be independent.
//
// Each takes any graph. Every cluster but the root has no deficit, holds two edges or more, and is fixed by
// what it shares with the rest of its parent. Every cluster has the base with the least MDOF, in the heaviest
// child if there is a tie, or none if no set of up to three primitives and no edge or child is rigid. What a
// method has not split when its work budget ends stays one cluster.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "compiler/decomposition/cluster_tree.h"

namespace gcs::decomposition {

/// A root alone.
ClusterTree decompose_by_sequence(const WeightedGraph& graph);

/// Splits into three sets that pairwise share one primitive, recursively.
ClusterTree decompose_by_tree(const WeightedGraph& graph);

/// Solves a faithful subgraph by its sequence, and goes on with the split graph. Its MDOF is at most that of
/// the best sequence.
ClusterTree decompose_by_ctree(const WeightedGraph& graph);

/// The same, one subgraph at a time. completions.h has the form that adds constraints on the way.
ClusterTree decompose_by_dtree(const WeightedGraph& graph);

/// Cuts at separating tuples that have a rigid side, the shortest first.
ClusterTree decompose_by_connectivity(const WeightedGraph& graph);

/// Splits along the strong components of dependence graphs until no cluster holds a smaller one. Its MDOF is
/// at most that of the best sequence.
ClusterTree decompose_by_reduction(const WeightedGraph& graph);

/// The most unknowns that one step solves together, when each cluster starts from its best base. A step
/// counts the primitives that it needs, and not those that only move with a child or a body.
int mdof(const WeightedGraph& graph, const ClusterTree& tree);

/// Three sorted sets that cover the vertices, pairwise share one, and break no edge. The graph need not be
/// rigid or connected.
std::optional<std::array<std::vector<Vertex>, 3>> set_decomposition(const WeightedGraph& graph);

}  // namespace gcs::decomposition
