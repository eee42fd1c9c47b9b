// What must stay true as the params leave their defaults, although no constraint states it.
#pragma once

#include <vector>
#include "compiler/planning/core/construction.h"

namespace gcs::planning::generalization {

inline bool is_edge(const Entity& entity) {
  return entity.kind == EntityKind::Segment && !entity.construction && !entity.body;
}

/// Each guard's term is a length, which is positive in the construction. Its values must be final.
std::vector<graph::Guard> find_senses(Construction& construction);

/// Conditions that fail beyond each jump that was found, and well before each pole of what is held. The sweep
/// has a budget, and leaves out constructions with systems, which are followed in any case.
std::vector<Condition> find_jumps(Construction& construction);

}  // namespace gcs::planning::generalization
