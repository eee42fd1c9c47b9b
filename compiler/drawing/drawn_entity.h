// An entity as it is drawn, on a page or in space.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "compiler/drawing/vec3.h"
#include "compiler/model/geometry.h"

namespace gcs::drawing {

/// The barrel of a hinge or a sleeve; or with no length, a ball.
struct Knuckle {
  Vec3 start;
  Vec3 end;
  double radius = 0;
};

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
  /// The symbol of a frame or of its joint, or the link that a body makes between its joints.
  std::vector<std::vector<Vec3>> strokes;
  std::vector<Knuckle> knuckles;
  bool centre_line = false;  ///< A member line, or a cylinder's axis.

  /// The fractions of a segment that fillets and chamfers take, at its start and at its end.
  std::array<double, 2> trimmed{};
  bool anonymous = false;  ///< A point that is one of too many, or too far inside a part, to be worth a name.

  /// With only its kind and its geometry.
  static DrawnEntity of(ShapeKind kind, const Geometry& geometry);

  bool is(KindSet kinds) const { return (kind_set(kind) & kinds) != 0; }
  bool is_straight() const { return is(kStraight); }
  bool is_round() const { return is(kRound); }
  Vec3 drawn_start() const { return trimmed[0] > 0 ? start + trimmed[0] * (end - start) : start; }
  Vec3 drawn_end() const { return trimmed[1] > 0 ? end - trimmed[1] * (end - start) : end; }
  bool is_finite() const;
  /// Whether the file declares it, and it has a place.
  bool is_drawn() const { return !built_in && is_finite(); }
};

/// Trims the sides. A construction fillet leaves an outline as it is.
void cut_corner(std::vector<DrawnEntity>& entities, const PlanCorner& corner);

/// Marks the points of shapes and of long arrays as anonymous.
void hide_minor_names(std::vector<DrawnEntity>& entities, llvm::function_ref<bool(std::size_t)> is_in_shape);

/// The plan's, where a run has put them. They refer to the plan's names.
std::vector<DrawnEntity> entities_of(const Plan& plan, const Runner& solved);

}  // namespace gcs::drawing
