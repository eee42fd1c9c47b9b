// Follows a solution of map(x) = c while c moves through complex space.
#pragma once

#include <span>
#include <vector>

#include "compiler/homotopy/effort.h"
#include "compiler/homotopy/linearizer.h"

namespace gcs::homotopy {

struct Path {
  Point start;  ///< c begins at the map's value here.
  Point goal;   ///< Where c ends.
  /// c moves on the arc that leaves the straight way by the angle of this unit number.
  Complex bend = 1;
};

/// Lengths are relative: to each variable's size where that is above 1, or if it stays away from 0.
struct PathEnd {
  bool arrived = false;
  Point at;  ///< Where it got to.
  // The rest is set if it arrived.
  double error = 0;        ///< The length of the last Newton step.
  double sensitivity = 0;  ///< How fast it moves with the first row's value. Infinite at a singular root.
  Complex observed;
  Complex slope;  ///< Of `observed`, by the first row's value.
};

/// `care` above 1 takes shorter steps. Each end depends on its own path alone.
std::vector<PathEnd> track(const SquareMap& map, std::span<const Path> paths, double care, Effort& effort);

double distance(const SquareMap& map, const Point& a, const Point& b);
/// The size of the largest variable, or of the reciprocal of one that stays away from 0.
double magnitude(const SquareMap& map, const Point& point);

}  // namespace gcs::homotopy
