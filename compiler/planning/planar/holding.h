// Holds what no constraint does. A floating figure is built on a base that is held still, and then put where
// its sketch lies. What is free keeps its shape as the params move the rest.
#pragma once

#include <span>
#include <vector>
#include "compiler/graph/system_builder.h"
#include "compiler/planning/core/construction.h"

namespace gcs::planning::planar {

/// The rays of the equations' bodies and spans that could be the base, the most promising first.
std::vector<RayId> candidate_bases(const ConstraintGraph& graph, std::span<const EquationId> equations);
/// The same for a whole figure, with the spans that no equation has.
std::vector<RayId> candidate_bases(const ConstraintGraph& graph);

/// The figure's own and implied equations, and those that hold it still by `base`, if that is any.
Block framed_figure(ConstraintGraph& graph, RayId base);

/// Moves the construction's values rigidly, to the least squared distance from the points that have a `near`.
/// With none, the base starts at the origin and runs along x.
void fit_to_sketch(Construction& construction, RayId base);

/// Adds to `block` lengths and angles relative to neighbours. The graph's sketch must be a solution. They
/// leave free only what has no neighbour to be held by, such as the place of a whole part.
void hold_shape(Construction& construction, Block& block);
/// The same with the constraints that a D-tree adds, as far as they are between points and lines.
void hold_by_dtree(Construction& construction, Block& block);

}  // namespace gcs::planning::planar
