// Builds a whole figure. The plane and space differ here in how a floating figure is held still: in the plane
// by the best of a few bases, each of which is tried, and in space by the first, or else by a decomposition.
#pragma once

#include "compiler/planning/sequence.h"

namespace gcs::planning {

/// `base` remembers the best base of a floating figure in the plane, from one call to the next.
BuildResult build_figure(const Incidence& incidence, const Sketch& sketch,
                         const graph::Departures& departures, const SequenceOptions& options,
                         std::optional<RayId>& base);

}  // namespace gcs::planning
