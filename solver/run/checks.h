// When a check holds, written once for the runtime and generated C++. Generated code has the closed forms,
// `CheckKind` and the two tolerances too; beyond those, this text may use the standard library alone.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/numeric/closed_forms.h"
#include "solver/runner.h"

namespace gcs::run {

/// No check holds for a value that is not a number.
inline bool holds(CheckKind kind, double value, double size) {
  switch (kind) {
    case CheckKind::Meets:
    case CheckKind::Converges:
    case CheckKind::Agrees:
      return std::abs(value) <= kTolerance * size;
    case CheckKind::AgreesAngle:
      return std::abs(value) * numeric::kRadiansPerDegree <= kTolerance;
    case CheckKind::Determined:
      return std::abs(value) > 1e-12;
    case CheckKind::NotNegative:
      return value >= -0.5 * kTolerance * size;
    case CheckKind::Positive:
      return value > kDegenerate * size;
    case CheckKind::SameSense:
      return value > 0;
    case CheckKind::Defined:
      return std::isfinite(value);
  }
  return false;
}

/// How far apart two points count as being, given the differences of their coordinates.
inline double gap(double dx, double dy, double dz = 0) {
  return std::max({0.0, std::abs(dx), std::abs(dy), std::abs(dz)});
}

/// Finds a figure's size, to which all tolerances are relative.
class Extent {
 public:
  void add_point(double x, double y) {
    low_ = {std::min(low_[0], x), std::min(low_[1], y)};
    high_ = {std::max(high_[0], x), std::max(high_[1], y)};
    sum_ += x + y;
  }
  void add_height(double z) {
    bottom_ = std::min(bottom_, z);
    top_ = std::max(top_, z);
    sum_ += z;
  }
  void add_radius(double radius) {
    radius_ = std::max(radius_, radius);
    sum_ += radius;
  }

  bool is_finite() const { return std::isfinite(sum_); }
  /// Not a number if something added was not finite.
  double size() const { return is_finite() ? size_of_numbers() : NAN; }

  /// The diagonal of the box around the points, or the largest diameter; far from the origin, no less than
  /// rounding calls for. What is not a number is left out.
  double size_of_numbers() const {
    if (low_[0] > high_[0] || low_[1] > high_[1]) return radius_ > 0 ? 2 * radius_ : 1;
    double diagonal = std::hypot(high_[0] - low_[0], high_[1] - low_[1]);
    if (top_ > bottom_) diagonal = std::hypot(diagonal, top_ - bottom_);
    const double extent = std::max(diagonal, 2 * radius_);
    const double reach = std::max({-low_[0], -low_[1], -bottom_, high_[0], high_[1], top_});
    if (extent > 0) return std::max(extent, 1e-4 * reach);
    return reach > 0 ? reach : 1;
  }

 private:
  std::array<double, 2> low_{HUGE_VAL, HUGE_VAL};
  std::array<double, 2> high_{-HUGE_VAL, -HUGE_VAL};
  double bottom_ = HUGE_VAL;
  double top_ = -HUGE_VAL;
  double radius_ = 0;
  double sum_ = 0;
};

}  // namespace gcs::run
