// A rough place for every entity: what its `near` says, or else a guess.
#pragma once

#include <cstdint>

#include "compiler/model/incidence.h"
#include "compiler/model/model.h"
#include "solver/triple.h"

namespace gcs {

/// A point's position, a radius, or the point and the turn of a free line, a plane or a body. A member's is
/// in the world.
struct Pose {
  double x = 0;
  double y = 0;
  double radius = 0;
  double direction = 0;  ///< In the plane, in degrees.
  bool given = false;    ///< Whether the file says it, for this entity or one that coincides with it.
  double z = 0;
  /// In space. Their z is a line's direction or a plane's normal.
  Axes<double> axes = kUnturned;

  Vec3 at() const { return {x, y, z}; }
  void move_to(const Vec3& place) {
    x = place.x;
    y = place.y;
    z = place.z;
  }
};

struct Sketch {
  Store<EntityId, Pose> poses;
  Vec3 center;
  double size = 1;
};

/// Guesses depend on the entities' names and on `seed`, and are in general position.
Sketch read_sketch(const Incidence& incidence, std::uint64_t seed = 0);

/// The sketch with every point moved by up to `amount` of its size.
Sketch shake(const Incidence& incidence, Sketch sketch, double amount, std::uint64_t seed);

}  // namespace gcs
