// The pairs of things in space between which a dimension would be looked for.
#pragma once

#include <vector>

#include "compiler/analysis/analysis.h"

namespace gcs::completion::inline suggestions {

struct Joint {
  EntityId held;          ///< A body, or a free point, line or plane.
  EntityId holder;        ///< The same; none for the world, or for a floating figure's base of points.
  bool is_mated = false;  ///< Else it is the last resort: the holder is the ground.
};

/// The smallest loose clusters: the mated pairs, but for two points, whose own mates leave them some freedom.
/// Then each loose thing with the ground. Bodies that are keyed together need that only once.
std::vector<Joint> loose_joints(const Incidence& incidence, const analysis::Analysis& analysis);

}  // namespace gcs::completion::inline suggestions
