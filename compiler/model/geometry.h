// Where one entity lies: in a sketch, in a solved figure, or on a page.
#pragma once

#include "compiler/model/model.h"
#include "solver/runner.h"
#include "solver/triple.h"

namespace gcs::inline model {

struct Sketch;

/// What its kind lacks is left as it is here.
struct Geometry {
  Vec3 at;  ///< A point, a centre, a point of a line or a plane, or a body's origin.
  double radius = 0;
  double direction = 0;  ///< In the plane: of a line or a body, in degrees.
  bool given = false;    ///< Whether the file says it, for this entity or one that coincides with it.
  /// A sketch has them only in space.
  Axes<double> axes = kUnturned;
  Vec3 start;  ///< The ends of a segment or an arc.
  Vec3 end;

  /// The direction of a segment, a line or a cylinder, or a plane's normal.
  const Vec3& axis() const { return axes.z; }
};

/// Where a run has put an entity.
Geometry geometry_of(const Shape& shape);

/// All of it: what the sketch holds for the entity, and what follows from its parts.
Geometry geometry_of(const Model& model, const Sketch& sketch, EntityId id);

/// The sketch with each declared entity where a run of the model's plan has put it.
Sketch sketch_after(const Model& model, Sketch sketch, const Runner& run);

/// What the digits of a solved angle are counted against.
inline constexpr double kAngleScale = 90;

/// `turn degrees about axis`
struct Turn {
  double degrees = 0;        ///< From 0 to 180.
  Vec3 about = kUnturned.z;  ///< Of length 1.
};

Turn turn_of(const Axes<double>& axes);

}  // namespace gcs::inline model
