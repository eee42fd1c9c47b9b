// Where a solution has folded onto itself. Such a figure satisfies its constraints, but is seldom what is
// meant.
#pragma once

#include <compare>
#include <cstddef>
#include <vector>

#include "compiler/model/incidence.h"
#include "compiler/planning/core/construction.h"

namespace gcs::planning {

/// The less, the better.
struct Folds {
  /// The points, circles and spheres that lie on another, although the sketch does not show them together.
  std::vector<EntityId> doubled;
  /// The freedoms that it has beyond those which a count of its equations leaves.
  std::size_t freedom = 0;

  bool none() const { return doubled.empty() && freedom == 0; }
  bool operator<(const Folds& other) const {
    return std::pair(doubled.size(), freedom) < std::pair(other.doubled.size(), other.freedom);
  }
};

/// The construction must be a solution. Entities that are less than `together` of the sketch's size apart in
/// it are meant to be so. A body's members may lie wherever their body takes them.
Folds find_folds(const Incidence& incidence, const Construction& construction, const Sketch& sketch,
                 double together = 0.05);

/// Whether the sketch has a place for every point and body.
bool is_drawn(const Model& model, const Sketch& sketch);

}  // namespace gcs::planning
