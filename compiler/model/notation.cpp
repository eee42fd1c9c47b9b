#include "compiler/model/notation.h"

#include <array>
#include <charconv>
#include <cmath>

#include "solver/closed_forms.h"
#include "solver/runner.h"

namespace gcs {

double resolution(double scale) {
  return std::pow(10, std::floor(std::log10(std::isnormal(scale) ? std::abs(scale) : 1)) - 5);
}

std::string resolved(double value, double scale) {
  constexpr int kDigits = 15;  // Any more would show the error of the product below.
  const double step = resolution(scale);
  // Adding zero drops the sign of a negative zero.
  const double kept = (std::round(value / step) * step) + 0.0;
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), kept,
                                       std::chars_format::general, kDigits)
                             .ptr};
}

Turn turn_of(const Axes<double>& axes) {
  // The axis, times the sine.
  const Vec3 skew = 0.5 * Vec3{axes.y.z - axes.z.y, axes.z.x - axes.x.z, axes.x.y - axes.y.x};
  const double cosine = (axes.x.x + axes.y.y + axes.z.z - 1) / 2;
  const double degrees = std::atan2(norm(skew), cosine) / arithmetic::kRadiansPerDegree;
  if (cosine > 0) return norm(skew) > kTolerance ? Turn{degrees, normalized(skew)} : Turn{};

  // The sine vanishes at a half turn, but every column of the symmetric part lies along the axis.
  std::size_t longest = 0;
  for (std::size_t i = 1; i < 3; ++i) {
    if (axes[i][i] > axes[longest][longest] + kTolerance) longest = i;
  }
  const Vec3 about =
      normalized((0.5 * (axes[longest] + axes.inverse()[longest])) - (cosine * kUnturned[longest]));
  return {degrees, dot(about, skew) < -kTolerance ? -about : about};
}

}  // namespace gcs
