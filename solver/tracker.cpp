#include "solver/tracker.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gcs {
namespace {

constexpr double kLost = 4;
/// How far a root may lie from where it was expected, as a fraction of the smallest feature.
constexpr double kLongestMove = 0.2;

double anchor(const EquationSystem::Unknown& unknown, const double* slots) {
  return unknown.anchor == kNoSlot ? 0 : slots[unknown.anchor];
}

}  // namespace

Axes<double> turned_axes(const EquationSystem& system, const EquationSystem::Rotor& rotor,
                         const double* slots) {
  Axes<double> axes;
  for (std::size_t i = 0; i < rotor.axes.size(); ++i) axes[i / 3][i % 3] = slots[rotor.axes[i]];
  Vec3 turn;
  for (std::size_t i = 0; i < rotor.count; ++i) turn[i] = slots[system.unknowns[rotor.first + i].slot];
  return axes(rotation_of(2.0, turn));
}

void write_axes(const EquationSystem::Rotor& rotor, const Axes<double>& axes, double* slots) {
  for (std::size_t i = 0; i < rotor.axes.size(); ++i) slots[rotor.axes[i]] = axes[i / 3][i % 3];
}

Tracker::Tracker(const EquationSystem& system)
    : system_(&system), newton_(system), offsets_(system.unknowns.size()), turns_(system.rotors.size()) {
  if (system.degree > 0) algebraic_.emplace(system);
}

void Tracker::calibrate(double* slots) {
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const EquationSystem::Unknown& unknown = system_->unknowns[i];
    offsets_[i].start = unknown.start - anchor(unknown, slots);
    slots[unknown.slot] = unknown.start;
  }
  for (std::size_t i = 0; i < turns_.size(); ++i)
    turns_[i].start = turned_axes(*system_, system_->rotors[i], slots);
  orientation_ = newton_.orientation(slots);
}

void Tracker::rewind() {
  for (Offset& offset : offsets_) offset = {.start = offset.start, .current = offset.start};
  for (Turn& turn : turns_) turn.current = turn.start;
}

void Tracker::predict(double* slots, double stride) const {
  for (std::size_t i = 0; i < turns_.size(); ++i) write_axes(system_->rotors[i], turns_[i].current, slots);
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const EquationSystem::Unknown& unknown = system_->unknowns[i];
    slots[unknown.slot] = anchor(unknown, slots) + offsets_[i].current + (stride * offsets_[i].last_move);
  }
}

// The prediction must be good on the scale of the features, or it may have landed by another root. A first
// step that is much longer than the second then shows that no other root is near (Kantorovich). Without an
// orientation the root may be a double one, which contracts slowly, and only a short move will do.
double Tracker::follow_by_iteration(double* slots, double size) {
  const bool simple = orientation_ != 0;
  const Newton::Outcome outcome = newton_.solve(slots, size, simple ? 10 : 50);
  slots[system_->miss] = outcome.miss;
  const double strain = outcome.moved / ((simple ? kLongestMove : 0.05) * system_->feature * size);
  if (!outcome.converged) return std::isfinite(strain) ? std::max(strain, kLost) : kLost;
  if (outcome.moved <= 1e-7 * size) return std::min(strain, 1.0);
  const bool same_root =
      simple ? outcome.contraction <= 0.1 && !outcome.damped && outcome.orientation != -orientation_
             : outcome.contraction <= 0.6;
  return same_root ? strain : std::max(strain, kLost);
}

// With all roots at hand, the one that goes on from the last is far nearer to the prediction than any other
// of its orientation.
std::optional<double> Tracker::follow_among_roots(double* slots, double size) {
  const QuadricRoot* nearest = nullptr;
  double least = HUGE_VAL;
  double second = HUGE_VAL;
  const QuadricRoots found = algebraic_->roots(slots, system_->feature * size);
  for (const QuadricRoot& root : found.roots) {
    if (root.determinant * orientation_ < 0) continue;
    const double distance =
        std::sqrt(std::inner_product(root.at.begin(), root.at.end(), root.at.begin(), 0.0));
    second = std::min(second, std::max(least, distance));
    if (distance < least) nearest = &root;
    least = std::min(least, distance);
  }
  const double strain = least / std::min(kLongestMove * system_->feature * size, 0.25 * second);
  if (nearest == nullptr || !(strain <= 1)) return std::nullopt;
  slots[system_->miss] = algebraic_->move(slots, nearest->at);
  return strain;
}

// Where an iteration is sure of its root, finding all the others would only cost time.
double Tracker::follow(double* slots, double size, double stride) {
  const auto iterate = [&] {
    predict(slots, stride);
    return follow_by_iteration(slots, size);
  };
  if (!algebraic_) return iterate();
  const double iterated = orientation_ != 0 ? iterate() : kLost;
  if (iterated <= 1) return iterated;
  predict(slots, stride);
  const std::optional<double> strain = follow_among_roots(slots, size);
  return strain ? *strain : orientation_ != 0 ? iterated : iterate();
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
  for (std::size_t i = 0; i < turns_.size(); ++i) {
    const EquationSystem::Rotor& rotor = system_->rotors[i];
    turns_[i].current = turned_axes(*system_, rotor, slots);
    for (std::size_t k = 0; k < rotor.count; ++k) offsets_[rotor.first + k].current = 0;
  }
}

}  // namespace gcs
