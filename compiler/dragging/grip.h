// What it means for each kind of entity to be under the pointer.
#pragma once

#include <optional>
#include <vector>

#include "compiler/graph/constraint_graph.h"

namespace gcs::dragging {

/// Where an entity is taken hold of.
struct Grip {
  EntityId entity;
  Vec3 at;
  /// In space, the unit direction of the view. The pointer is then a ray, and its depth hardly counts.
  std::optional<Vec3> along;
};

/// A length that a drag makes as small as it can.
struct Pull {
  Term length;
  double weight = 1;
  /// It is to keep the value that it has, and not to vanish. That makes a free thing slide, and not spin.
  bool keeps = false;
};

/// The radius that dragging the entity would change, if it is a round and no body's member.
Term radius_of(const graph::ConstraintGraph& graph, EntityId entity);

/// With `resizes`, a round's rim goes to the pointer. Else the point of the entity that is held does.
std::vector<Pull> pulls_of(graph::ConstraintGraph& graph, const Grip& grip, const TermVec3& pointer,
                           bool resizes);

/// Where the point that was held has gone.
Vec3 carried(const Model& model, const Sketch& from, const Sketch& to, const Grip& grip);

}  // namespace gcs::dragging
