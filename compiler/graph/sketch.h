// A rough place for every entity: what its `near` says, or else a guess.
#pragma once

#include <array>
#include <cstdint>

#include "compiler/model/incidence.h"
#include "compiler/model/model.h"

namespace gcs {

/// A point's position, a circle's radius, or a free line's or a body's point and direction in degrees.
struct Pose {
  double x = 0;
  double y = 0;
  double radius = 0;
  double direction = 0;
  bool given = false;  ///< Whether the file says it, for this entity or one that coincides with it.
};

struct Sketch {
  Store<EntityId, Pose> poses;
  std::array<double, 2> center{};
  double size = 1;
};

/// Guesses depend on the entities' names and on `seed`, and are in general position.
Sketch read_sketch(const Incidence& incidence, std::uint64_t seed = 0);

/// The sketch with every point moved by up to `amount` of its size.
Sketch shake(const Incidence& incidence, Sketch sketch, double amount, std::uint64_t seed);

}  // namespace gcs
