// The kinds of entity, and the ways to declare each.
//
// Code that treats kinds differently either asks this table, or has a `switch` with no `default`. So a new
// kind is a compile error at each place that must know it.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "solver/plan.h"

namespace gcs::inline model {

/// The runtime's kinds are the compiler's too. `name_of` gives the keyword.
using EntityKind = ShapeKind;

/// In the order in which messages list them.
inline constexpr std::array kEntityKinds{
    EntityKind::Point, EntityKind::Segment, EntityKind::Line,     EntityKind::Circle, EntityKind::Arc,
    EntityKind::Plane, EntityKind::Sphere,  EntityKind::Cylinder, EntityKind::Frame,  EntityKind::Body};

/// A set of entity kinds.
using KindSet = std::uint16_t;

constexpr KindSet kind_set(EntityKind kind) {
  return static_cast<KindSet>(1U << static_cast<unsigned>(kind));
}

inline constexpr KindSet kPoint = kind_set(EntityKind::Point);
inline constexpr KindSet kSegment = kind_set(EntityKind::Segment);
inline constexpr KindSet kStraight = kSegment | kind_set(EntityKind::Line);
inline constexpr KindSet kArc = kind_set(EntityKind::Arc);
inline constexpr KindSet kCircle = kind_set(EntityKind::Circle);
inline constexpr KindSet kRound = kArc | kCircle;
inline constexpr KindSet kPlane = kind_set(EntityKind::Plane);
inline constexpr KindSet kSphere = kind_set(EntityKind::Sphere);
inline constexpr KindSet kCylinder = kind_set(EntityKind::Cylinder);
inline constexpr KindSet kFrame = kind_set(EntityKind::Frame);
inline constexpr KindSet kWithRadius = kRound | kSphere | kCylinder;
inline constexpr KindSet kAnything =
    kPoint | kStraight | kRound | kPlane | kSphere | kCylinder | kFrame | kind_set(EntityKind::Body);

enum class Spaces : std::uint8_t { Both, Only2d, Only3d };

constexpr bool exists_in(Spaces spaces, int space) {
  return spaces != (space == 2 ? Spaces::Only3d : Spaces::Only2d);
}

/// What an entity's geometry rests on.
enum class Basis : std::uint8_t {
  OwnPose,    ///< A position of its own, and perhaps a direction or a turn. It has no parts.
  OwnRadius,  ///< A radius of its own, about its one part: a centre or an axis.
  Points,     ///< Its parts alone.
};

/// What may follow `near` or `=`.
enum class PlacedBy : std::uint8_t { Nothing, Position, Along, Normal, Radius, Turn, Axes };

/// One way to declare a kind of entity.
struct Declaration {
  std::string_view example;  ///< Each `@` is where 3D has a third coordinate.
  Basis basis = Basis::OwnPose;
  PlacedBy placed_by = PlacedBy::Nothing;
  std::size_t part_count = 0;
  KindSet part_kinds = kPoint;
  Spaces spaces = Spaces::Both;
};

std::span<const Declaration> declarations_of(EntityKind kind);

}  // namespace gcs::inline model
