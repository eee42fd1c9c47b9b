// Where a construction's formulas jump, as a param moves away from its default.
//
// A root's side is recorded against a direction, and that direction reverses where it passes through zero:
// where three centres line up, or the rows that a step picked from dependent ones lose rank. The formulas
// then give another solution, which no residual tells from the right one. And what an unfinished figure holds
// may send it through infinity. Neither shows in the formulas' shape, so each param is swept to find them.
#pragma once

#include <vector>

#include "compiler/planning/core/construction.h"

namespace gcs::planning::generalization {

/// Conditions that fail beyond each jump that was found, and well before each pole of what is held. The sweep
/// has a budget, and leaves out constructions with systems, which are followed in any case.
std::vector<Condition> find_jumps(Construction& construction);

}  // namespace gcs::planning::generalization
