// Numbers and names, for people to read.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace gcs {

/// With at most `decimals` places, no trailing zeros and no "-0".
std::string decimal(double value, int decimals);

/// Rounded at the place where a number of size `scale` has `digits` significant digits.
std::string rounded(double value, double scale, int digits);

/// In a terminal's columns: two for a wide character, none for a combining one.
std::size_t display_width(std::string_view text);

}  // namespace gcs
