// The senses that a solved figure has and that its constraints do not state: which way each edge runs, which
// side of its centre each smooth joint lies on, and which way round each mate is. Other params must keep
// them.
//
// A line or a construction segment is a mere helper, and may reverse.
#pragma once

#include <vector>

#include "compiler/planning/core/construction.h"

namespace gcs::planning::generalization {

inline bool is_edge(const Entity& entity) {
  return entity.kind == EntityKind::Segment && !entity.construction && !entity.body;
}

/// Each guard's term is a length, which is positive in the construction. Its values must be final.
std::vector<graph::Guard> find_senses(Construction& construction);

}  // namespace gcs::planning::generalization
