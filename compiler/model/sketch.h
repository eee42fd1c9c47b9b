// A rough place for every entity: what its `near` says, or else a guess.
#pragma once

#include <cstdint>

#include "compiler/model/geometry.h"
#include "compiler/model/incidence.h"

namespace gcs::inline model {

/// It holds only what is each entity's own, by its `Basis`. A member's is in the world.
struct Sketch {
  Store<EntityId, Geometry> geometry;
  Vec3 center;
  double size = 1;
};

/// Guesses depend on the entities' names and on `seed`, and are in general position.
Sketch read_sketch(const Incidence& incidence, std::uint64_t seed = 0);

/// Adds the entities that it lacks, as their own placements say, and guesses nothing.
void extend_sketch(const Model& model, Sketch& sketch);

/// Puts each body's members where the body takes them.
void place_members(const Model& model, Sketch& sketch);

/// The sketch with every point moved by up to `amount` of its size.
Sketch shake(const Incidence& incidence, Sketch sketch, double amount, std::uint64_t seed);

}  // namespace gcs::inline model
