#include "solver/tracker.h"

#include <algorithm>
#include <cmath>

namespace gcs {
namespace {

double anchor(const EquationSystem::Unknown& unknown, const double* slots) {
  return unknown.anchor == kNoSlot ? 0 : slots[unknown.anchor];
}

}  // namespace

Tracker::Tracker(const EquationSystem& system)
    : system_(&system), newton_(system), offsets_(system.unknowns.size()) {}

void Tracker::calibrate(double* slots) {
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const EquationSystem::Unknown& unknown = system_->unknowns[i];
    offsets_[i].start = unknown.start - anchor(unknown, slots);
    slots[unknown.slot] = unknown.start;
  }
  orientation_ = newton_.orientation(slots);
}

void Tracker::rewind() {
  for (Offset& offset : offsets_) offset = {.start = offset.start, .current = offset.start};
}

void Tracker::predict(double* slots, double stride) const {
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const EquationSystem::Unknown& unknown = system_->unknowns[i];
    slots[unknown.slot] = anchor(unknown, slots) + offsets_[i].current + (stride * offsets_[i].last_move);
  }
}

// The prediction must be good on the scale of the features, or it may have landed by another root. A first
// step that is much longer than the second then shows that no other root is near (Kantorovich). Without an
// orientation the root may be a double one, which contracts slowly, and only a short move will do.
double Tracker::follow(double* slots, double size, double stride) {
  constexpr double kLost = 4;
  predict(slots, stride);
  const bool simple = orientation_ != 0;
  const Newton::Outcome outcome = newton_.solve(slots, size, simple ? 10 : 50);
  slots[system_->miss] = outcome.miss;
  const double strain = outcome.moved / ((simple ? 0.2 : 0.05) * system_->feature * size);
  if (!outcome.converged) return std::isfinite(strain) ? std::max(strain, kLost) : kLost;
  if (outcome.moved <= 1e-7 * size) return std::min(strain, 1.0);
  const bool same_root =
      simple ? outcome.contraction <= 0.1 && !outcome.damped && newton_.orientation(slots) != -orientation_
             : outcome.contraction <= 0.6;
  return same_root ? strain : std::max(strain, kLost);
}

bool Tracker::settle(double* slots, double size) {
  predict(slots, 0);
  const Newton::Outcome outcome = newton_.solve(slots, size, 100);
  slots[system_->miss] = outcome.miss;
  return outcome.converged;
}

void Tracker::accept(const double* slots) {
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const EquationSystem::Unknown& unknown = system_->unknowns[i];
    const double offset = slots[unknown.slot] - anchor(unknown, slots);
    offsets_[i].last_move = offset - offsets_[i].current;
    offsets_[i].current = offset;
  }
}

}  // namespace gcs
