#include "compiler/model/notation.h"

#include <cmath>

#include "solver/numeric/closed_forms.h"
#include "solver/runner.h"

namespace gcs::inline model {

Turn turn_of(const Axes<double>& axes) {
  // The axis, times the sine.
  const Vec3 skew = 0.5 * Vec3{axes.y.z - axes.z.y, axes.z.x - axes.x.z, axes.x.y - axes.y.x};
  const double cosine = (axes.x.x + axes.y.y + axes.z.z - 1) / 2;
  const double degrees = std::atan2(norm(skew), cosine) / numeric::kRadiansPerDegree;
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

}  // namespace gcs::inline model
