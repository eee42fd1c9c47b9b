// Plane geometry for output. Angles are radians, counter-clockwise.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

namespace gcs::drawing {

inline constexpr double kHalfTurn = std::numbers::pi;
inline constexpr double kFullTurn = 2 * kHalfTurn;
inline constexpr double kQuarterTurn = kHalfTurn / 2;

constexpr double to_degrees(double radians) { return radians * 180 / kHalfTurn; }
constexpr double to_radians(double degrees) { return degrees * kHalfTurn / 180; }

struct Vec2 {
  double x = 0;
  double y = 0;
};

constexpr Vec2 planar(const std::array<double, 3>& at) { return {.x = at[0], .y = at[1]}; }

constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {.x = a.x + b.x, .y = a.y + b.y}; }
constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {.x = a.x - b.x, .y = a.y - b.y}; }
constexpr Vec2 operator-(Vec2 a) { return {.x = -a.x, .y = -a.y}; }
constexpr Vec2 operator*(double factor, Vec2 a) { return {.x = factor * a.x, .y = factor * a.y}; }
constexpr double dot(Vec2 a, Vec2 b) { return (a.x * b.x) + (a.y * b.y); }
constexpr double cross(Vec2 a, Vec2 b) { return (a.x * b.y) - (a.y * b.x); }
constexpr Vec2 left_of(Vec2 a) { return {.x = -a.y, .y = a.x}; }
constexpr Vec2 between(Vec2 a, Vec2 b, double fraction = 0.5) { return a + fraction * (b - a); }

inline double norm(Vec2 a) { return std::hypot(a.x, a.y); }
inline double heading(Vec2 a) { return std::atan2(a.y, a.x); }
inline Vec2 toward(double angle) { return {.x = std::cos(angle), .y = std::sin(angle)}; }
inline bool is_finite(Vec2 a) { return std::isfinite(a.x) && std::isfinite(a.y); }

/// The x axis, for a vector that has no direction.
inline Vec2 unit(Vec2 a) {
  const double length = norm(a);
  return length > 0 ? Vec2{.x = a.x / length, .y = a.y / length} : Vec2{.x = 1};
}

/// From 0 up to a full turn.
inline double wrapped(double angle) { return angle - (kFullTurn * std::floor(angle / kFullTurn)); }

inline double sweep_between(Vec2 from, Vec2 to) { return wrapped(heading(to) - heading(from)); }

/// An upright rectangle, which is empty until it includes a point.
struct Box {
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Vec2 low{.x = kFar, .y = kFar};
  Vec2 high{.x = -kFar, .y = -kFar};

  bool empty() const { return low.x > high.x; }
  Vec2 size() const { return high - low; }
  Vec2 center() const { return between(low, high); }
  double longer_side() const { return std::max(size().x, size().y); }
  bool contains(Vec2 point) const {
    return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
  }
  Box grown(double margin) const {
    const Vec2 step{.x = margin, .y = margin};
    return {.low = low - step, .high = high + step};
  }
  void include(Vec2 point) {
    low = {.x = std::min(low.x, point.x), .y = std::min(low.y, point.y)};
    high = {.x = std::max(high.x, point.x), .y = std::max(high.y, point.y)};
  }
  void include(const Box& other) {
    if (other.empty()) return;
    include(other.low);
    include(other.high);
  }
};

}  // namespace gcs::drawing
