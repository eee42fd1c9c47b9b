// Areas, perimeters and clearances in plain numbers, by other methods than the product's.
#pragma once

#include <span>

#include "solver/triple.h"

namespace gcs::test {

/// A point, a segment, or an arc that runs counter-clockwise.
struct DrawnEdge {
  Vec3 start;
  Vec3 end;
  Vec3 center;
  double radius = 0;  ///< 0 unless it is an arc.

  /// In radians.
  double sweep() const;
  double length() const { return radius > 0 ? radius * sweep() : norm(end - start); }
  Vec3 at(double fraction) const;
  double distance_to(const Vec3& point) const;
};

/// By Green's theorem. The edges close, in this order, but may run either way.
double area_within(std::span<const DrawnEdge> edges);

/// By a search along one of them. It is 0 if they cross.
double least_distance(const DrawnEdge& a, const DrawnEdge& b);

}  // namespace gcs::test
