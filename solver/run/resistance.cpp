#include "solver/run/resistance.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace gcs::run {
namespace {

constexpr double kDamping = 1e-14;
// Pivots, which are squares of resistances.
constexpr double kFree = 1e-6;
constexpr double kSmall = 1e-3;

}  // namespace

Resistance::Resistance(numeric::Newton& newton)
    : newton_(&newton),
      rows_(newton.last_jacobian()),
      weights_(rows_.row_count(), 1),
      pivots_(rows_.column_count) {}

void Resistance::calibrate(double* slots) {
  const numeric::SparseRows& jacobian = newton_->jacobian(slots);
  for (std::uint32_t row = 0; row < rows_.row_count(); ++row) {
    double largest = 1;
    for (std::uint32_t at = rows_.starts[row]; at < rows_.starts[row + 1]; ++at)
      largest = std::max(largest, std::abs(jacobian.values[at]));
    weights_[row] = 1 / largest;
  }
  nullity_ = pivots_.size();
  measure(slots);
}

double Resistance::measure(double* slots) {
  const numeric::SparseRows& jacobian = newton_->jacobian(slots);
  for (std::uint32_t row = 0; row < rows_.row_count(); ++row) {
    for (std::uint32_t at = rows_.starts[row]; at < rows_.starts[row + 1]; ++at)
      rows_.values[at] = weights_[row] * jacobian.values[at];
  }
  std::ranges::transform(newton_->pivots_of(rows_, kDamping), pivots_.begin(),
                         [](double pivot) { return pivot > 0 ? pivot : 0; });
  const auto soft =
      static_cast<std::size_t>(std::ranges::count_if(pivots_, [](double pivot) { return pivot < kFree; }));
  if (soft < nullity_) {
    nullity_ = soft;
    return NAN;
  }
  if (nullity_ == pivots_.size()) return 1;
  const std::size_t count = std::min(nullity_ + 2, pivots_.size());
  std::ranges::partial_sort(pivots_, pivots_.begin() + static_cast<std::ptrdiff_t>(count));
  if (nullity_ == 0) return std::sqrt(pivots_[0]);
  // A free motion that leaves its last unknown almost still has a pivot far above the damping, and another is
  // as much too small. Their product stays.
  const double next = nullity_ + 1 < count ? std::min(pivots_[nullity_ + 1], kSmall) : kSmall;
  return std::sqrt(pivots_[nullity_] * std::max(1.0, next * pivots_[nullity_ - 1] / kDamping));
}

}  // namespace gcs::run
