#include "compiler/support/numbers.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace gcs::inline support {
namespace {

/// A double holds this many digits for certain.
constexpr int kSureDigits = 15;

}  // namespace

std::optional<double> read_number(std::string_view text) {
  double value = 0;
#ifdef __cpp_lib_to_chars
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
#else  // libc++ reads only whole numbers so. LLVM's own reader is as exact, and slower.
  if (llvm::StringRef(text).getAsDouble(value)) return std::nullopt;
#endif
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::string text_within(double value, double tolerance) {
  if (std::abs(value) <= tolerance) return "0";
  // Fewer digits than the whole part has would bring an exponent.
  const int whole_digits = std::abs(value) < 1e15 ? static_cast<int>(std::log10(std::abs(value)) + 1.001) : 1;
  for (int digits = std::max(whole_digits, 1);; ++digits) {
    std::string text = number_text(value, digits);
    if (std::abs(read_number(text).value_or(0) - value) <= tolerance || digits >= 17) return text;
  }
}

double resolution(double scale) {
  return std::pow(10, std::floor(std::log10(std::isnormal(scale) ? std::abs(scale) : 1)) - 5);
}

std::string text_at_resolution(double value, double scale) {
  const double step = resolution(scale);
  return number_text(std::round(value / step) * step, kSureDigits);
}

std::string text_at_scale(double value, double scale, int digits) {
  const double size = std::max(std::abs(value), std::abs(scale));
  if (size == 0) return "0";
  if (!std::isfinite(size)) return number_text(value, digits);
  const int whole_digits = static_cast<int>(std::floor(std::log10(size))) + 1;
  const int places = digits - whole_digits;
  if (std::max(whole_digits, places) <= kSureDigits) return decimal_text(value, std::max(places, 0));
  return std::abs(value) < size * std::pow(10.0, -digits) ? "0" : number_text(value, digits);
}

}  // namespace gcs::inline support
