#include "solver/run/tracker.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gcs::run {
namespace {

// Fractions of the smallest feature.
/// How far a root may lie from where it was expected.
constexpr double kLongestMove = 0.2;
/// Roots that come nearer to each other than this are taken to cross.
constexpr double kCrossing = 1e-4;

/// A correction below this fraction of the figure cannot have led to another root.
constexpr double kUnmoved = 1e-7;

}  // namespace

Tracker::Tracker(const EquationSystem& system) : system_(&system), predictor_(system), newton_(system) {
  if (system.degree > 0) algebraic_.emplace(system);
}

void Tracker::calibrate(double* slots) {
  predictor_.calibrate(slots);
  start_.orientation = newton_.orientation(slots);
  start_.firmness = newton_.firmness();
}

void Tracker::rewind() {
  predictor_.rewind();
  current_ = start_;
}

// The prediction must be good on the scale of the features, or it may have landed by another root. A first
// step that is much longer than the second then shows that no other root is near (Kantorovich).
//
// The orientation changes where two roots cross, as they do where a figure passes through symmetry. Keeping
// it would change roots there. So a move may lose only so much firmness, which makes the path close in on a
// crossing, and a very short move goes straight through.
std::optional<double> Tracker::follow_simple_root(double* slots, double size, double stride) {
  const numeric::Newton::Outcome outcome = newton_.solve(slots, size, 10);
  slots[system_->miss] = outcome.miss;
  if (!outcome.converged) return std::nullopt;
  if (outcome.orientation != 0) next_ = {outcome.orientation, outcome.firmness};
  const double feature = system_->feature * size;
  const double strain = outcome.moved / (kLongestMove * feature);
  if (outcome.moved <= kUnmoved * size) return std::min(strain, 1.0);
  if (outcome.contraction > 0.1 || outcome.damped) return std::nullopt;
  const bool turned = next_.orientation != current_.orientation;
  if (!turned && next_.firmness > 0.25 * current_.firmness) return strain;
  const double predicted = stride * predictor_.last_move();
  const bool is_short = predicted + outcome.moved <= kCrossing * feature;
  return is_short && (!turned || outcome.moved <= 0.05 * predicted) ? strain : std::max(strain, kLost);
}

// Without an orientation the root may be a double one, which contracts slowly, and only a short move will do.
double Tracker::follow_any_root(double* slots, double size) {
  const numeric::Newton::Outcome outcome = newton_.solve(slots, size, 50);
  slots[system_->miss] = outcome.miss;
  const double strain = outcome.moved / (0.25 * kLongestMove * system_->feature * size);
  if (!outcome.converged) return std::isfinite(strain) ? std::max(strain, kLost) : kLost;
  if (outcome.moved <= kUnmoved * size) return std::min(strain, 1.0);
  return outcome.contraction <= 0.6 ? strain : std::max(strain, kLost);
}

// With all roots at hand, the one that goes on from the last is far nearer to the prediction than any other
// of its orientation. One of the other orientation that is far nearer still has crossed it.
std::optional<double> Tracker::follow_among_roots(double* slots, double size) {
  const numeric::QuadricRoot* nearest = nullptr;
  double least = HUGE_VAL;
  double second = HUGE_VAL;
  double opposite = HUGE_VAL;
  const numeric::QuadricRoots found = algebraic_->roots(slots, system_->feature * size);
  for (const numeric::QuadricRoot& root : found.roots) {
    const double distance =
        std::sqrt(std::inner_product(root.at.begin(), root.at.end(), root.at.begin(), 0.0));
    if (root.determinant * current_.orientation < 0) {
      opposite = std::min(opposite, distance);
      continue;
    }
    second = std::min(second, std::max(least, distance));
    if (distance < least) nearest = &root;
    least = std::min(least, distance);
  }
  const double strain = least / std::min(kLongestMove * system_->feature * size, 0.25 * second);
  if (nearest == nullptr || !(strain <= 1) || opposite < 0.9 * least) return std::nullopt;
  slots[system_->miss] = algebraic_->move(slots, nearest->at);
  return strain;
}

// Where an iteration is sure of its root, finding all the others would only cost time.
double Tracker::follow(double* slots, double size, double stride) {
  const auto predict = [&] {
    next_ = current_;
    predictor_.predict(slots, stride);
  };
  const bool simple = current_.orientation != 0;
  if (simple) {
    predict();
    if (const std::optional<double> strain = follow_simple_root(slots, size, stride)) return *strain;
  }
  if (algebraic_) {
    predict();
    if (const std::optional<double> strain = follow_among_roots(slots, size)) return *strain;
  }
  if (simple) return kLost;
  predict();
  return follow_any_root(slots, size);
}

bool Tracker::settle(double* slots, double size) {
  predictor_.predict(slots, 0);
  const numeric::Newton::Outcome outcome = newton_.solve(slots, size, 100);
  slots[system_->miss] = outcome.miss;
  return outcome.converged;
}

void Tracker::accept(const double* slots) {
  predictor_.accept(slots);
  current_ = next_;
}

}  // namespace gcs::run
