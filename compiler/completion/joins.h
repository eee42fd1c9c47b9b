// The papers' completions of a figure's weighted graph, put in terms of its entities.
#pragma once

#include <set>

#include "compiler/completion/suggestions/suggestions.h"
#include "compiler/planning/method.h"

namespace gcs::completion {

using EntityPairs = std::set<std::pair<EntityId, EntityId>>;

/// Measurements between the primitives that a named method joins, in its order. None if the method is `Tree`
/// and the figure has no tree decomposition. The other methods pass over the pairs in `tried`, which gets the
/// new ones.
std::optional<Suggestions> suggest_joins(const Figure& figure, planning::Method method, EntityPairs& tried);

enum class Decomposable : std::uint8_t {
  Yes,
  No,
  Unknown,  ///< It has none, but is more than points and distances, so a plan may be explicit all the same.
};

/// Whether a figure has a tree decomposition, so that it can be completed to one with an explicit plan.
Decomposable tree_decomposable(const Incidence& incidence, const Sketch& solved);

}  // namespace gcs::completion
