// Equal chords of one circle that close into a ring make a regular polygon. As equations they are one large
// block, and drawing programs write every polygon so.
#pragma once

#include "compiler/graph/constraint_graph.h"

namespace gcs::graph {

/// Adds, as implied equations, that each corner is the last one turned about the centre. The other figures
/// that the chords allow double back on themselves, and are the alternative of a choice.
void imply_regular_polygons(ConstraintGraph& graph, const Departures& departures);

}  // namespace gcs::graph
