// What each instruction computes, written once over the number type.
#pragma once

#include <cmath>
#include <numbers>

#include "solver/instruction.h"

namespace gcs::arithmetic {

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

template <class T>
[[gnu::always_inline]] inline void execute(const Instruction& instruction, T* slots) {
  const auto in = [&](std::size_t operand) { return slots[instruction.operands[operand]]; };
  T* out = slots + instruction.result;
  // clang-format off
  switch (instruction.op) {
    case Op::Copy:     *out = in(0); break;
    case Op::Negate:   *out = -in(0); break;
    case Op::Add:      *out = in(0) + in(1); break;
    case Op::Subtract: *out = in(0) - in(1); break;
    case Op::Multiply: *out = in(0) * in(1); break;
    case Op::Divide:   *out = in(0) / in(1); break;
    case Op::Dot:      *out = (in(0) * in(2)) + (in(1) * in(3)); break;
    case Op::Cross:    *out = (in(0) * in(3)) - (in(1) * in(2)); break;
    case Op::Norm:     *out = sqrt((in(0) * in(0)) + (in(1) * in(1))); break;
    case Op::Power:    *out = pow(in(0), in(1)); break;
    case Op::Sqrt:     *out = sqrt(in(0)); break;
    case Op::Abs:      *out = abs(in(0)); break;
    case Op::Min:      *out = select(in(1) < in(0), in(1), in(0)); break;
    case Op::Max:      *out = select(in(1) > in(0), in(1), in(0)); break;
    case Op::Sin:      *out = sine(in(0), 0); break;
    case Op::Cos:      *out = sine(in(0), 1); break;
    case Op::Asin:     *out = asin(in(0)) / kRadiansPerDegree; break;
    case Op::Acos:     *out = acos(in(0)) / kRadiansPerDegree; break;
    // Adding 0 turns -0 into 0, so that a half turn is 180 and never -180.
    case Op::Atan2:    *out = atan2(in(0) + 0.0, in(1)) / kRadiansPerDegree; break;
    case Op::Select:   *out = select(in(0) > 0.0, in(1), in(2)); break;
    // clang-format on
    case Op::Circles: {
      const auto [x, y, miss] = intersect<T>({in(0), in(1), in(2)}, {in(3), in(4), in(5)}, in(6));
      out[0] = x;
      out[1] = y;
      out[2] = miss;
      break;
    }
    case Op::Quadratic: {
      const auto [value, miss] = solve_quadratic<T>(in(0), in(1), in(2), in(3), in(4));
      out[0] = value;
      out[1] = miss;
      break;
    }
  }
}

}  // namespace gcs::arithmetic
