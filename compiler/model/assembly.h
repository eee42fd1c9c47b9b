// Fills in what a sketch leaves unsaid about bodies that have joints.
#pragma once

#include <cstdint>

#include "compiler/model/sketch.h"

namespace gcs::inline model {

/// Goes outward along the joints. A body with no `near` is put where its joint takes it. One with no `turn`
/// is turned to fit that joint, and to reach toward its others. With a `seed`, what is still open is random.
///
/// The members must be placed, and are not placed again. Returns whether the model has a joint.
bool assemble_joints(const Model& model, Sketch& sketch, std::uint64_t seed);

}  // namespace gcs::inline model
