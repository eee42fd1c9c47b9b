// Reads numbers, and chooses how many digits one is printed with.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "solver/number_text.h"

namespace gcs::inline support {

/// For a value that a message quotes back: more digits than people write, and too few to show rounding.
inline constexpr int kQuotedDigits = 12;

/// None unless all of the text is one number that a double can hold.
std::optional<double> read_number(std::string_view text);

/// The shortest number within `tolerance` of the value.
std::string text_within(double value, double tolerance);

/// The place of the sixth digit of `scale`.
double resolution(double scale);
/// To that place, even where it lies before the point.
std::string text_at_resolution(double value, double scale);

/// With the places that a number of size `scale`, or else the value, has for `digits` significant digits.
std::string text_at_scale(double value, double scale, int digits);

}  // namespace gcs::inline support
