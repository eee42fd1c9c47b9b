// What the slots of each kind of entity hold. All that reads, checks or names them goes by this table.
#pragma once

#include <array>
#include <span>

#include "solver/plan.h"

namespace gcs {

/// A run of an entity's slots. `Axes` are a body's x axis, and in space its y axis.
enum class ShapeField : std::uint8_t { At, Center, Direction, Normal, Axes, Radius, Start, End };

constexpr int slots_in(ShapeField field, int space) {
  if (field == ShapeField::Radius) return 1;
  return field == ShapeField::Axes ? space * (space - 1) : space;
}

struct ShapeSchema {
  std::string_view name;
  std::span<const ShapeField> fields;  ///< In the order of the slots. The first is a position.
  std::optional<int> only_space;
};

template <ShapeField... kFields>
inline constexpr std::array kShapeFields{kFields...};

constexpr ShapeSchema schema_of(ShapeKind kind) {
  using enum ShapeField;
  // clang-format off
  switch (kind) {
    case ShapeKind::Point:    return {"point",    kShapeFields<At>};
    case ShapeKind::Segment:  return {"segment",  kShapeFields<Start, End>};
    case ShapeKind::Line:     return {"line",     kShapeFields<At, Direction>};
    case ShapeKind::Circle:   return {"circle",   kShapeFields<Center, Radius>, 2};
    case ShapeKind::Arc:      return {"arc",      kShapeFields<Center, Radius, Start, End>, 2};
    case ShapeKind::Body:     return {"body",     kShapeFields<At, Axes>};
    case ShapeKind::Plane:    return {"plane",    kShapeFields<At, Normal>, 3};
    case ShapeKind::Sphere:   return {"sphere",   kShapeFields<Center, Radius>, 3};
    case ShapeKind::Cylinder: return {"cylinder", kShapeFields<At, Direction, Radius>, 3};
    case ShapeKind::Frame:    return {"frame",    kShapeFields<At, Axes>, 3};
  }
  // clang-format on
  return {};
}

inline constexpr std::size_t kShapeKinds = [] {
  std::size_t count = 0;
  while (!schema_of(static_cast<ShapeKind>(count)).name.empty()) ++count;
  return count;
}();

}  // namespace gcs
