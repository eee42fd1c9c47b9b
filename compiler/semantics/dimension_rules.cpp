#include "compiler/semantics/dimension_rules.h"

#include "compiler/model/units.h"
#include "compiler/support/numbers.h"

namespace gcs::semantics {
namespace {

using Bare = std::optional<Dimension>;

bool fits(Bare dimension, Dimension needed) { return dimension.value_or(needed) == needed; }

/// A bare term takes its neighbour's dimension.
DimensionResult common(Bare a, Bare b) {
  if (a && b && *a != *b) return {.mismatch = "this mixes " + describe(*a) + " with " + describe(*b)};
  return {a ? a : b};
}

/// A bare factor is a plain number.
DimensionResult multiplied(Bare a, Bare b, bool divide) {
  if (!a && !b) return {};
  const Dimension factor = b.value_or(kPlainNumber);
  const Bare result = raise(product(a.value_or(kPlainNumber), divide ? inverse(factor) : factor), 1);
  return {result, result ? "" : "this has too high a power of a unit"};
}

DimensionResult power(Bare base, const Expr& exponent, bool is_constant) {
  if (exponent.dimension && *exponent.dimension != kPlainNumber) {
    return {.mismatch = "an exponent must be a plain number, not " + describe(*exponent.dimension)};
  }
  if (!base || *base == kPlainNumber) return {base};
  if (!is_constant) {
    return {.mismatch =
                "the exponent of " + describe(*base) + " must be a constant, since it decides the dimension"};
  }
  const Bare result = raise(*base, exponent.value);
  return {result, result ? ""
                         : describe(*base) + " cannot be raised to the power " +
                               number_text(exponent.value, kQuotedDigits)};
}

DimensionResult square_root(Bare operand) {
  if (!operand) return {};
  const Bare result = raise(*operand, 0.5);
  return {result, result ? "" : describe(*operand) + " has no square root"};
}

DimensionResult function(Bare operand, Dimension needed, Bare result) {
  if (!operand) return {};
  if (fits(operand, needed)) return {result};
  return {.mismatch = "this function takes " + describe(needed) + ", not " + describe(*operand)};
}

}  // namespace

DimensionResult result_dimension(ExprKind kind, const Expr& a, const Expr& b, bool b_is_constant) {
  using enum ExprKind;
  switch (kind) {
    case Add:
    case Subtract:
    case Min:
    case Max:
    case Remainder:
      return common(a.dimension, b.dimension);
    case Multiply:
    case Divide:
      return multiplied(a.dimension, b.dimension, kind == Divide);
    case Power:
      return power(a.dimension, b, b_is_constant);
    case Sqrt:
      return square_root(a.dimension);
    // The result is bare, so that `10 * cos(30 deg)` serves wherever `10 * cos(30)` does.
    case Sin:
    case Cos:
    case Tan:
      return function(a.dimension, kAngle, std::nullopt);
    case Asin:
    case Acos:
    case Atan:
      return function(a.dimension, kPlainNumber, kAngle);
    case Atan2: {
      DimensionResult result = common(a.dimension, b.dimension);
      if (result.dimension) result.dimension = kAngle;
      return result;
    }
    default:
      return {a.dimension};
  }
}

}  // namespace gcs::semantics
