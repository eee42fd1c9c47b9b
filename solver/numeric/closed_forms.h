// The closed forms, each written once for the single run, the lanes of a batch and generated C++. They need
// the standard library alone, and choose by `select`, so that a loop over them has no branch.
#pragma once

#include <cmath>
#include <numbers>

namespace gcs::numeric {

inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// A discriminant below this fraction of its terms is rounding. Its square root would not be.
inline constexpr double kDoubleRoot = 4e-15;

// Another number type brings its own overloads of these.
using std::abs, std::acos, std::asin, std::atan2, std::pow, std::sqrt;

inline double select(bool condition, double yes, double no) { return condition ? yes : no; }

/// The sine of an angle plus some quarter turns. Reducing in degrees makes right angles exact.
inline double sine(double degrees, int quarters) {
  int quotient = 0;
  const double rest = std::remquo(degrees, 90.0, &quotient) * kRadiansPerDegree;
  const auto quadrant = static_cast<unsigned>(quotient + quarters) & 3U;
  const double value = (quadrant & 1U) != 0 ? std::cos(rest) : std::sin(rest);
  return quadrant >= 2 ? 0.0 - value : value;
}

template <class T>
struct Circle {
  T x, y, radius;
};

template <class T>
struct Intersection {
  T x, y, miss;
};

/// The point on the left of the way from `first` to `second` if `side` is 1, and on the right if it is -1.
template <class T>
Intersection<T> intersect(const Circle<T>& first, const Circle<T>& second, T side) {
  const T dx = second.x - first.x;
  const T dy = second.y - first.y;
  const T squared = (dx * dx) + (dy * dy);
  const T inverse = 1.0 / squared;
  // In units of the distance between the centres.
  const T along = 0.5 + (0.5 * (first.radius - second.radius) * (first.radius + second.radius) * inverse);
  const T reach = first.radius * first.radius * inverse;
  const T height_squared = reach - (along * along);
  const T across = side * select(height_squared > kDoubleRoot * reach, sqrt(abs(height_squared)), T(0.0));

  const T apart = sqrt(squared);
  const T outside = apart - abs(first.radius) - abs(second.radius);
  const T inside = abs(abs(first.radius) - abs(second.radius)) - apart;
  const T miss = select(height_squared >= 0.0, T(0.0), select(outside > inside, outside, inside));
  return {first.x + (along * dx) - (across * dy), first.y + (along * dy) + (across * dx),
          select(squared > 0.0, miss, height_squared)};
}

template <class T>
struct Root {
  T value, miss;
};

/// The root of a t^2 + 2 b t + c at which the slope has the sign of `side`, or else the vertex. The miss
/// takes the polynomial for distance^2 - radius^2.
template <class T>
Root<T> solve_quadratic(T a, T b, T c, T radius, T side) {
  const T discriminant = (b * b) - (a * c);
  const auto simple = discriminant > kDoubleRoot * ((b * b) + abs(a * c));
  const T root = side * select(simple, sqrt(abs(discriminant)), T(0.0));
  // Each form is taken where it does not cancel.
  const T value = select(root * b > 0.0, -c / (b + root), (root - b) / a);
  const T excess = abs(discriminant / a);
  return {value,
          select(discriminant >= 0.0, T(0.0), excess / (sqrt(excess + (radius * radius)) + abs(radius)))};
}

}  // namespace gcs::numeric
