#include "solver/run/path.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gcs::run {
namespace {

constexpr double kMostDegrees = 45;
/// A move that fails is where the time goes, and many in a row mean that the path is stuck.
constexpr int kFailedEffort = 10;
constexpr int kMostEffort = 40000;

}  // namespace

bool Path::goes_on() const { return !has_ended() && move_ >= shortest_ && effort_ < kMostEffort; }

double Path::next() const { return std::min(reached_ + move_, end_); }

bool Path::limit_turn(double degrees) {
  if (!(degrees > kMostDegrees)) return false;
  move_ = (next() - reached_) * 0.9 * kMostDegrees / degrees;
  ++effort_;
  return true;
}

bool Path::take(double strain) {
  const double tried = next() - reached_;
  const bool taken = strain <= 1;
  effort_ += taken ? 1 : kFailedEffort;
  const bool wary = std::exchange(wary_, !taken);
  if (!taken) {
    move_ = tried / (std::isnan(strain) ? 6 : std::clamp(1.5 * strain, 2.0, 100.0));
    return false;
  }
  reached_ = next();
  last_move_ = tried;
  // A linear prediction is off by the square of the move.
  move_ = tried * std::clamp(0.7 / std::sqrt(strain), 1.0, wary ? 2.0 : 1000.0);
  return true;
}

}  // namespace gcs::run
