// Units and dimensions.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "compiler/model/model.h"

namespace gcs::inline model {

inline constexpr Dimension kPlainNumber{};
inline constexpr Dimension kLength{.length = 1};
inline constexpr Dimension kAngle{.angle = 1};

struct Unit {
  std::string_view name;
  Dimension dimension;
  double size;  ///< In millimetres or degrees.
};

std::span<const Unit> units();
const Unit* find_unit(std::string_view name);

/// The unit that a word which is none was meant for, or empty.
std::string_view unit_meant(std::string_view word);

/// A length in `length_unit`, or an angle in degrees.
double convert(double amount, const Unit& unit, const Unit& length_unit);

Dimension product(Dimension a, Dimension b);
Dimension inverse(Dimension dimension);
/// None unless the result has whole powers of a modest size.
std::optional<Dimension> raise(Dimension base, double exponent);

/// "a length", "an angle", "a value in length^-1".
std::string describe(Dimension dimension);

/// "mm", "mm^2 deg", or nothing.
std::string unit_text(const std::string& length_unit, Dimension dimension);

}  // namespace gcs::inline model
