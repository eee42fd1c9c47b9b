// Geometry in space, for output.
#pragma once

#include "compiler/drawing/vec2.h"
#include "solver/runner.h"
#include "solver/triple.h"

namespace gcs::drawing {

constexpr Vec3 spatial(const Coordinates& at) { return {at[0], at[1], at[2]}; }
constexpr Vec3 spatial(Vec2 at) { return {at.x, at.y}; }
constexpr Vec2 planar(const Vec3& at) { return {.x = at.x, .y = at.y}; }

inline bool is_finite(const Vec3& a) {
  return std::isfinite(a.x) && std::isfinite(a.y) && std::isfinite(a.z);
}

/// The z axis, for a vector that has no direction.
inline Vec3 unit(const Vec3& a) { return norm(a) > 0 ? normalized(a) : kUnturned.z; }

}  // namespace gcs::drawing
