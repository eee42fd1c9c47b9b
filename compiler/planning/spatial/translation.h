// Finds where a point of something rigid lies, from what is known of how it is turned.
#pragma once

#include "compiler/planning/spatial/contacts.h"

namespace gcs::planning::spatial {

/// A direction of the mover's own, and what it is in the world.
struct Axis {
  KnownVec3 own;
  KnownVec3 known;
  CauseId cause;
};

/// All of the rotation, one axis, or nothing.
struct Stance {
  std::optional<Found<Axes<KnownValue>>> rotation;
  std::optional<Axis> axis;
};

/// Where `point`, which is in the mover's own frame, lies. Contacts count only if the stance shows what they
/// say of it. `ordinal` tells the mover's choices apart.
std::optional<Found<KnownVec3>> locate(const Mover& mover, const Contacts& contacts, const Stance& stance,
                                       const KnownVec3& point, std::uint32_t ordinal);

/// A radius, from an equation that is linear in it.
std::optional<Found<KnownValue>> find_radius(const Mover& mover, llvm::ArrayRef<MateId> mates);

}  // namespace gcs::planning::spatial
