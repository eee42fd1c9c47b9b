// The ways in which a solved figure can still move.
//
// The Jacobian's null space holds them all. Where equations depend on each other it may hold more: a double
// root looks like a freedom. So each is confirmed by moving along it.
#pragma once

#include <string>
#include <vector>

#include "compiler/analysis/probe.h"

namespace gcs::analysis {

/// Entities that move, and are tied to each other by equations, or are many and drawn as one.
struct LoosePart {
  std::vector<EntityId> entities;     ///< Points, free lines and bodies, and circles for their radii.
  std::vector<VariableId> variables;  ///< Of a graph in which coincident points are not merged.
  std::vector<EntityId> owners;       ///< For each of those.
  int dof = 0;
  std::string motion;  ///< "C and D can slide vertically"
};

/// A floating figure's are those that remain when its largest part is held still.
std::vector<LoosePart> find_loose_parts(Probe& probe);

}  // namespace gcs::analysis
