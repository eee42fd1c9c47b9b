// An entity as it is drawn, on a page or in space.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "compiler/drawing/vec3.h"
#include "compiler/model/geometry.h"

namespace gcs::drawing {

/// Once a line or a cylinder is cut to size, `start` and `end` are those of the stretch that is drawn. In a
/// scene, a body is `at` the place where its name points: on its largest member, or else at its origin.
struct DrawnEntity : Geometry {
  std::string_view name;
  ShapeKind kind = ShapeKind::Point;
  bool construction = false;
  bool built_in = false;
  std::optional<std::uint32_t> body;  ///< Of a member.
  std::vector<std::uint32_t> parts;   ///< What it is drawn from, without built-in entities.
  /// The corners of a plane's patch. For a body that no segment, sphere or cylinder gives a shape, the places
  /// of its members, to which it is tied.
  std::vector<Vec3> corners;
  bool centre_line = false;  ///< A member line, or a cylinder's axis.

  /// With only its kind and its geometry.
  static DrawnEntity of(ShapeKind kind, const Geometry& geometry);

  bool is(KindSet kinds) const { return (kind_set(kind) & kinds) != 0; }
  bool is_straight() const { return is(kStraight); }
  bool is_round() const { return is(kRound); }
  bool is_finite() const;
  /// Whether the file declares it, and it has a place.
  bool is_drawn() const { return !built_in && is_finite(); }
};

/// The plan's, where a run has put them. They refer to the plan's names.
std::vector<DrawnEntity> entities_of(const Plan& plan, const Runner& solved);

}  // namespace gcs::drawing
