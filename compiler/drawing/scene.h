// A figure in space, with everything endless cut to a size that can be drawn. It is the same from any view.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "compiler/drawing/vec3.h"

namespace gcs::drawing {

struct Solid {
  std::string_view name;
  ShapeKind kind = ShapeKind::Point;
  bool construction = false;
  bool built_in = false;
  std::optional<std::uint32_t> body;  ///< Of a member.
  std::vector<std::uint32_t> parts;   ///< What it is drawn from, without built-in entities.

  Vec3 at;         ///< For a body, where its name points: on its largest member, or else at its origin.
  Vec3 direction;  ///< Of a segment, a line or a cylinder, or a plane's normal.
  Vec3 start;      ///< The ends of a segment, or of the stretch of a line or a cylinder that is drawn.
  Vec3 end;
  double radius = 0;
  Axes<double> axes = kUnturned;  ///< A body's.
  /// The corners of a plane's patch. For a body that no segment, sphere or cylinder gives a shape, the places
  /// of its members, to which it is tied.
  std::vector<Vec3> corners;
  bool centre_line = false;  ///< A member line, or a cylinder's axis.

  /// With only its kind and its place.
  static Solid of(const Shape& shape);

  bool is_straight() const { return kind == ShapeKind::Segment || kind == ShapeKind::Line; }
  /// Whether a segment's, a sphere's or a cylinder's outline shows it.
  bool has_bulk() const { return kind == ShapeKind::Segment || has_radius(kind); }
  /// Whether the file declares it, and it has a place.
  bool is_drawn() const;
  /// The nearest point of a point, a plane, or a whole line or axis.
  Vec3 foot_of(const Vec3& point) const;
  /// A point of what is drawn, for a leader to end at.
  Vec3 mark() const;
};

/// The solids that one constraint names.
using Link = std::vector<std::uint32_t>;

/// Refers to its maker's names.
struct SpaceScene {
  std::vector<Solid> solids;
  Vec3 center;
  double size = 1;  ///< The diagonal of the box around it.

  /// Whether a point is near enough to be drawn without shrinking the figure to nothing.
  bool reaches(const Vec3& point) const { return norm(point - center) <= 1.5 * size; }
};

/// Lines, planes and cylinders are cut so that they reach the points that they are drawn from or linked to.
SpaceScene make_scene(std::vector<Solid> solids, std::span<const Link> links);

}  // namespace gcs::drawing
