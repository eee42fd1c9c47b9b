// A floating figure is built on a base that is held still, and then put where its sketch lies.
#pragma once

#include <span>
#include <vector>

#include "compiler/graph/system_builder.h"
#include "compiler/planning/core/construction.h"

namespace gcs::planning::planar {

/// The rays of the equations' bodies and spans that could be the base, the most promising first.
std::vector<RayId> candidate_bases(const graph::ConstraintGraph& graph,
                                   std::span<const graph::EquationId> equations);
/// The same for a whole figure, with the spans that no equation has.
std::vector<RayId> candidate_bases(const graph::ConstraintGraph& graph);

/// The figure's own and implied equations, and those that hold it still by `base`, if that is any.
graph::Block framed_figure(graph::ConstraintGraph& graph, RayId base);

/// Moves the construction's values rigidly, to the least squared distance from the points that have a `near`.
/// With none, the base starts at the origin and runs along x.
void fit_to_sketch(Construction& construction, RayId base);

}  // namespace gcs::planning::planar
