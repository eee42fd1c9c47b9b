#include "lsp/numbers.h"

#include <array>
#include <charconv>
#include <cmath>

#include "compiler/model/units.h"

namespace gcs::lsp {
namespace {

std::string power(const std::string& unit, int exponent) {
  if (exponent == 0) return {};
  return ' ' + unit + (exponent == 1 ? "" : '^' + std::to_string(exponent));
}

}  // namespace

double resolution(double scale) {
  return std::pow(10, std::floor(std::log10(std::isnormal(scale) ? std::abs(scale) : 1)) - 5);
}

std::string rounded(double value, double scale) {
  constexpr int kDigits = 15;  // Any more would show the error of the product below.
  const double step = resolution(scale);
  // Adding zero drops the sign of a negative zero.
  const double kept = (std::round(value / step) * step) + 0.0;
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), kept,
                                       std::chars_format::general, kDigits)
                             .ptr};
}

std::string quantity(const Model& model, double value, std::optional<Dimension> dimension, double scale) {
  const std::string number = rounded(value, scale);
  if (dimension == checking::kAngle) return number + "°";
  return dimension ? number + power(model.unit, dimension->length) + power("deg", dimension->angle) : number;
}

}  // namespace gcs::lsp
