// Solves two to four curved rows together, for all their roots, and takes the one that the sketch shows.
#pragma once

#include "compiler/planning/planar/subsystems.h"

namespace gcs::planning::planar {

/// Adds the step, and puts linear rows in place of the curved ones; or, if they have no real root, a
/// condition that fails. Does neither, and returns false, if the runtime cannot eliminate them or the root is
/// not simple.
bool add_algebraic_step(Construction& construction, RowSystem& rows, const Subsystem& subsystem,
                        llvm::ArrayRef<EntityId> entities);

}  // namespace gcs::planning::planar
