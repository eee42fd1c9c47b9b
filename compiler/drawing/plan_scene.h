// The scene of a plan's solution.
#pragma once

#include "compiler/drawing/scene.h"

namespace gcs::drawing {

/// The solids are the plan's entities, and then the origin if a dimension names it and it is within reach.
SpaceScene scene_of(const Plan& plan, const Runner& solved);

}  // namespace gcs::drawing
