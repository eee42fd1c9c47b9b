// Draws joints as a kinematic diagram does, with a link for each body that has no edges of its own.
//
// Hinges whose axes meet would hide each other. Each is moved out along its axis, or else drawn as two
// trunnions with a fork, as those of a universal joint are. No size depends on the pose, so symbols stay the
// same in motion.
#pragma once

#include <span>
#include <vector>

#include "compiler/drawing/drawn_entity.h"

namespace gcs::drawing {

/// Gives the frames and the bodies their strokes and knuckles.
void add_joint_symbols(std::vector<DrawnEntity>& entities, std::span<const PlanJoint> joints);

}  // namespace gcs::drawing
