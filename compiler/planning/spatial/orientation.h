// Turns something rigid by all that its contacts say: their directions and angles, and the angles that their
// points make once the translation is taken out, by a difference of two or by a pivot.
#pragma once

#include "compiler/planning/spatial/contacts.h"

namespace gcs::planning::spatial {

struct Orientation {
  Found<Axes<KnownValue>> rotation;
  /// A point of the mover's own and where it lies, if one was found on the way.
  std::optional<std::pair<KnownVec3, Found<KnownVec3>>> pivot;
};

/// If it finds none, it may have made choices and added conditions all the same.
std::optional<Orientation> orient(const Mover& mover, const Contacts& contacts);

}  // namespace gcs::planning::spatial
