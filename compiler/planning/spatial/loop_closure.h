// Finds the variables of a loop of joints in closed form, one at a time.
//
// A turn comes from something that is known on both sides of its joint. Else a variable comes from the loop's
// invariants that have no other: they are linear in a turn's cosine and sine, and quadratic in a travel. Else
// two turns come from two invariants together, as the roots of a quartic.
#pragma once

#include <vector>

#include "compiler/planning/spatial/joint.h"

namespace gcs::planning::spatial {

/// A joint, on the way round a loop.
struct Crossing {
  Joint* joint = nullptr;
  bool backward = false;  ///< From its second body to its first.
};

/// Gives a joint one more variable, and returns whether it could. It adds the conditions, and any algebraic
/// step.
bool close_loop_further(Construction& construction, llvm::ArrayRef<Crossing> loop);

}  // namespace gcs::planning::spatial
