// A figure in space, with everything endless cut to a size that can be drawn. It is the same from any view.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compiler/drawing/drawn_entity.h"

namespace gcs::drawing {

/// The entities that one constraint names.
using Link = std::vector<std::uint32_t>;

/// Refers to its maker's names.
struct Scene {
  std::vector<DrawnEntity> entities;
  Vec3 center;
  double size = 1;  ///< The diagonal of the box around it.

  /// Whether a point is near enough to be drawn without shrinking the figure to nothing.
  bool reaches(const Vec3& point) const { return norm(point - center) <= 1.5 * size; }
};

/// Lines, planes and cylinders are cut so that they reach the points that they are drawn from or linked to.
Scene make_scene(std::vector<DrawnEntity> entities, std::span<const Link> links,
                 std::span<const PlanJoint> joints = {});

/// The nearest point of a plane, or of a whole line or axis; else the point or the centre itself.
Vec3 foot_on(const DrawnEntity& entity, const Vec3& point);

/// A point of what is drawn, for a leader to end at.
Vec3 leader_end(const DrawnEntity& entity);

}  // namespace gcs::drawing
