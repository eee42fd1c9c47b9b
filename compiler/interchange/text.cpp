#include "compiler/interchange/text.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Unicode.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace gcs {
namespace {

/// Past this many places on either side of the point, an exponent is easier to read.
constexpr int kMaxPlaces = 15;

std::string formatted(double value, std::chars_format format, int precision) {
  std::array<char, 64> digits{};
  const auto [end, error] =
      std::to_chars(digits.data(), digits.data() + digits.size(), value, format, precision);
  return {digits.data(), error == std::errc() ? end : digits.data()};
}

}  // namespace

std::string decimal(double value, int decimals) {
  std::string text = formatted(value, std::chars_format::fixed, decimals);
  if (text.find('.') != std::string::npos) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
  }
  return text == "-0" ? "0" : text;
}

std::string rounded(double value, double scale, int digits) {
  const double size = std::max(std::abs(value), std::abs(scale));
  if (size == 0) return "0";
  if (!std::isfinite(size)) return formatted(value, std::chars_format::general, digits);
  const int whole_digits = static_cast<int>(std::floor(std::log10(size))) + 1;
  const int decimals = digits - whole_digits;
  if (whole_digits <= kMaxPlaces && decimals <= kMaxPlaces) return decimal(value, std::max(decimals, 0));
  if (std::abs(value) < size * std::pow(10.0, -digits)) return "0";
  return formatted(value, std::chars_format::general, digits);
}

std::size_t display_width(std::string_view text) {
  const int width = llvm::sys::unicode::columnWidthUTF8(text);
  return width < 0 ? text.size() : static_cast<std::size_t>(width);
}

}  // namespace gcs
