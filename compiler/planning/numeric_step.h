// Solves a block by iteration, from where the sketch puts it.
#pragma once

#include "compiler/planning/propagation.h"

namespace gcs::planning {

/// Adds the step, and gives its values to the propagation. Does neither, and returns false, if it finds no
/// simple root; with `accept_singular`, if it finds no root.
bool add_numeric_step(Construction& construction, Propagation& propagation, const graph::Block& block,
                      bool accept_singular);

}  // namespace gcs::planning
