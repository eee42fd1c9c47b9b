// The papers' three ways to complete a graph. They say which primitives to join, and by how many constraints.
// What those constraints are is left to the caller, who knows the geometry.
#pragma once

#include <compare>
#include <functional>
#include <optional>
#include <vector>

#include "compiler/decomposition/cluster_tree.h"

namespace gcs::decomposition {

struct Join {
  Vertex first = 0;
  Vertex second = 0;  ///< Not below the first. A size is joined to itself.
  int weight = 1;

  auto operator<=>(const Join&) const = default;
};

using Joins = std::vector<Join>;

struct JoinRules {
  /// Of lines in the plane. A constraint between two of them is an angle, and angles must form no cycle.
  std::function<bool(Vertex)> is_line = [](Vertex) { return false; };
  /// Whether a constraint can name it.
  std::function<bool(Vertex)> is_named = [](Vertex) { return true; };
  /// Whether a constraint between them may help. The count does not know of special positions.
  std::function<bool(Vertex, Vertex)> may_join = [](Vertex, Vertex) { return true; };
};

WeightedGraph with_joins(WeightedGraph graph, const Joins& joins);

/// Free completion: the leaves of a tree decomposition that are not edges, sorted. None if there is no tree
/// decomposition, or if a unit edge on each leaf would not make the count exact.
std::optional<Joins> complete_by_tree(const WeightedGraph& graph);

// These two take any graph. They leave it unfinished only where the rules allow no join, or their work budget
// ends.

/// Adds constraints that build one primitive at a time, and cuts off each faithful subgraph that this gives.
Joins complete_by_dtree(const WeightedGraph& graph, const JoinRules& rules = {});

/// Makes each basic pseudo-cluster rigid, by constraints between primitives that are joined already.
Joins complete_by_reduction(const WeightedGraph& graph, const JoinRules& rules = {});

}  // namespace gcs::decomposition
