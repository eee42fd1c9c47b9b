// The part of a figure that a drag can move, and what it must not run into.
#pragma once

#include <span>

#include "compiler/dragging/grip.h"
#include "compiler/graph/system_builder.h"

namespace gcs::dragging {

/// A length that must not fall below `least`.
struct Barrier {
  Term length;
  double least = 0;
};

struct MovingPart {
  graph::Block block;
  std::vector<TermVec3> spans;  ///< Between points that something is stated of.
  std::vector<Barrier> barriers;
};

/// All that equations tie to the lengths. A floating figure's base is left out, so that it stays.
MovingPart moving_part(graph::ConstraintGraph& graph, llvm::ArrayRef<EntityId> loose,
                       std::span<const Pull> pulls);

}  // namespace gcs::dragging
