// Where one entity lies: in a sketch, in a solved figure, or on a page.
#pragma once

#include "solver/triple.h"

namespace gcs::inline model {

/// What its kind lacks is left as it is here.
struct Geometry {
  Vec3 at;  ///< A point, a centre, a point of a line or a plane, or a body's origin.
  double radius = 0;
  double direction = 0;  ///< In the plane: of a line or a body, in degrees.
  bool given = false;    ///< Whether the file says it, for this entity or one that coincides with it.
  /// In space. Their z is a line's direction or a plane's normal.
  Axes<double> axes = kUnturned;
  Vec3 start;  ///< The ends of a segment or an arc.
  Vec3 end;
};

}  // namespace gcs::inline model
