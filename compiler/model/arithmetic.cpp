#include "compiler/model/arithmetic.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "compiler/model/units.h"
#include "compiler/support/numbers.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::inline model {
namespace {

using enum ExprKind;
using numeric::sine;

constexpr double kDegreesPerRadian = 180 / std::numbers::pi;

}  // namespace

std::span<const Function> functions() {
  static constexpr auto kFunctions = std::to_array<Function>({
      {"sqrt", "The square root.", Sqrt, 1},
      {"abs", "The absolute value.", Abs, 1},
      {"min", "The least of two or more values.", Min, 2, true},
      {"max", "The greatest of two or more values.", Max, 2, true},
      {"floor", "The greatest whole number that is no more than the value.", Floor, 1},
      {"ceil", "The least whole number that is no less than the value.", Ceil, 1},
      {"round", "The nearest whole number. A half goes away from zero.", Round, 1},
      {"sin", "The sine of an angle. A bare value is in degrees.", Sin, 1},
      {"cos", "The cosine of an angle. A bare value is in degrees.", Cos, 1},
      {"tan", "The tangent of an angle. A bare value is in degrees.", Tan, 1},
      {"asin", "The angle with this sine, from -90 to 90 degrees.", Asin, 1},
      {"acos", "The angle with this cosine, from 0 to 180 degrees.", Acos, 1},
      {"atan", "The angle with this tangent, from -90 to 90 degrees.", Atan, 1},
      {"atan2", "The direction of the vector (x, y), counter-clockwise from the x axis.", Atan2, 2},
  });
  return kFunctions;
}

double evaluate(ExprKind kind, double a, double b) {
  switch (kind) {
    case Negate:
      return 0 - a;
    case Add:
      return a + b;
    case Subtract:
      return a - b;
    case Multiply:
      return a * b;
    case Divide:
      return a / b;
    case Power:
      return std::pow(a, b);
    case Sqrt:
      return std::sqrt(a);
    case Abs:
      return std::abs(a);
    case Min:
      return std::min(a, b);
    case Max:
      return std::max(a, b);
    // These four are written as a plan computes them.
    case Remainder:
      return a - (b * std::floor(a / b));
    case Floor:
      return std::floor(a);
    case Ceil:
      return 0 - std::floor(-a);
    case Round:
      return a > 0 ? std::floor(a + 0.5) : 0 - std::floor(0.5 - a);
    case Sin:
      return sine(a, 0);
    case Cos:
      return sine(a, 1);
    case Tan:
      return sine(a, 0) / sine(a, 1);
    case Asin:
      return std::asin(a) * kDegreesPerRadian;
    case Acos:
      return std::acos(a) * kDegreesPerRadian;
    case Atan:
      return std::atan(a) * kDegreesPerRadian;
    case Atan2:
      return std::atan2(a, b) * kDegreesPerRadian;
    case Number:
    case ExprKind::Param:
    case Measurement:
      break;
  }
  return a;
}

std::string explain_undefined(ExprKind kind, double a, double b) {
  if (((kind == Divide || kind == Remainder) && b == 0) || (kind == Power && a == 0))
    return "this divides by zero";
  if (kind == Sqrt) return "this takes the square root of a negative value, " + number_text(a, kQuotedDigits);
  if (kind == Power && a < 0 && b != std::floor(b)) {
    return "this raises a negative value, " + number_text(a, kQuotedDigits) +
           ", to a power that is not whole";
  }
  if (kind == Tan) return "an angle of " + number_text(a, kQuotedDigits) + " degrees has no tangent";
  if (kind == Asin || kind == Acos) {
    return (kind == Asin ? "no angle has a sine of " : "no angle has a cosine of ") +
           number_text(a, kQuotedDigits);
  }
  return "this value is too large";
}

}  // namespace gcs::inline model
