// A step predicts by the cubic through the last two points and their tangents, and corrects by Newton's
// method. One linearization gives both a correction and a tangent, so a step mostly takes two. How fast the
// corrections shrink says how near the next path is, and sets the next step.
#include "compiler/homotopy/tracker.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <future>
#include <thread>
#include <utility>

namespace gcs::homotopy {
namespace {

/// The second correction over the first: what steps aim at, and the most that they accept.
constexpr double kAimedContraction = 0.03;
constexpr double kMostContraction = 0.15;
constexpr double kAimedCorrection = 0.02;
/// Corrections this short may be rounding, which does not contract.
constexpr double kNoise = 1e-5;
constexpr double kExact = 1e-13;
constexpr double kShortestStep = 1e-11;
constexpr int kMostLinearizations = 1500;
constexpr int kMostRefinements = 6;
/// Progress is told after so many paths.
constexpr std::size_t kBatch = 1024;
/// A path of a costlier map counts as several, so that the limit on paths bounds the time.
constexpr std::size_t kCostPerPath = 2500;
/// Starting a thread pays for about this cost of the map, times the paths.
constexpr std::size_t kCostPerThread = 16000;

double square_of(const SquareMap& map, std::size_t index, Complex move, Complex at) {
  return std::norm(move) / (map.is_nonzero[index] ? std::norm(at) : std::max(1.0, std::norm(at)));
}

/// One path, in one lane of a linearizer. Its parameter falls from 1 to 0, where numbers are finest.
class Follower {
 public:
  Follower(const SquareMap& map, Linearizer& linearizer, std::size_t lane, double care)
      : map_(map), linearizer_(linearizer), lane_(lane), care_(care), way_(map.size) {
    for (Knot* knot : {&last_, &before_}) knot->at = knot->tangent = way_;
  }

  bool is_busy() const { return end_ != nullptr; }
  void begin(const Path& path, PathEnd& end);
  /// Between evaluating and solving: writes the residual, and the way that it moves.
  void pose();
  /// After solving.
  void advance();

 private:
  enum class Stage : std::uint8_t { Starting, Predicted, Corrected, Refining };
  struct Knot {
    double parameter = 1;
    Point at;
    Point tangent;
  };

  Complex variable(std::size_t i) const { return linearizer_.variable(i).at(lane_); }
  Complex tangent(std::size_t i) const { return linearizer_.entry(i, map_.size + 1).at(lane_); }
  /// Takes Newton's step, and returns its length.
  double correct();
  double speed() const;
  void accept(double growth);
  void reject();
  void predict();
  void refine(double correction);
  void finish(bool arrived);

  const SquareMap& map_;
  Linearizer& linearizer_;
  std::size_t lane_;
  double care_;
  const Path* path_ = nullptr;
  PathEnd* end_ = nullptr;
  Point way_;  ///< From the goal to where c began.
  Stage stage_ = Stage::Starting;
  Knot last_;
  Knot before_;
  double parameter_ = 1;
  double step_ = 0;
  double first_correction_ = 0;
  int linearizations_ = 0;
  int refinements_ = 0;
};

void Follower::begin(const Path& path, PathEnd& end) {
  path_ = &path;
  end_ = &end;
  stage_ = Stage::Starting;
  parameter_ = last_.parameter = before_.parameter = 1;
  linearizations_ = refinements_ = 0;
  last_.at = path.start;
  for (std::size_t i = 0; i < map_.size; ++i) linearizer_.variable(i).set(lane_, path.start[i]);
}

void Follower::pose() {
  const Complex below = path_->bend + (parameter_ * (1.0 - path_->bend));
  const Complex inverse = std::conj(below) / std::norm(below);
  const Complex share = parameter_ * inverse;
  const Complex rate = path_->bend * inverse * inverse;
  for (std::size_t row = 0; row < map_.size; ++row) {
    const Complex off = linearizer_.value(row).at(lane_) - path_->goal[row];
    if (stage_ == Stage::Starting) way_[row] = off;
    linearizer_.value(row).set(lane_, off - (share * way_[row]));
    linearizer_.entry(row, map_.size + 1)
        .set(lane_, stage_ != Stage::Refining ? rate * way_[row] : Complex(row == 0 ? 1 : 0));
  }
}

double Follower::correct() {
  double sum = 0;
  for (std::size_t i = 0; i < map_.size; ++i) {
    const Complex correction = linearizer_.value(i).at(lane_);
    sum += square_of(map_, i, correction, variable(i));
    linearizer_.variable(i).set(lane_, variable(i) - correction);
  }
  return std::sqrt(sum);
}

double Follower::speed() const {
  double sum = 0;
  for (std::size_t i = 0; i < map_.size; ++i) sum += square_of(map_, i, tangent(i), variable(i));
  return std::sqrt(sum);
}

void Follower::advance() {
  const double correction = correct();
  if (stage_ == Stage::Refining) return refine(correction);
  if (++linearizations_ > kMostLinearizations * care_) return finish(false);
  if (stage_ == Stage::Starting) {
    step_ = std::min(0.25, 0.05 / (care_ * speed()));
    return std::isfinite(correction) ? accept(1) : finish(false);
  }
  if (stage_ == Stage::Predicted) {
    first_correction_ = correction;
    stage_ = Stage::Corrected;
    if (!(correction * care_ < 8 * kAimedCorrection)) reject();
    return;
  }
  const double contraction =
      correction <= kNoise / (care_ * care_ * care_) ? 0 : correction / first_correction_;
  if (!(contraction * care_ <= kMostContraction)) return reject();
  // The prediction's error goes with the fourth power of the step.
  const double excess =
      care_ * std::max(contraction / kAimedContraction, first_correction_ / kAimedCorrection);
  accept(std::min(2.5, 1 / std::sqrt(std::sqrt(excess))));
}

void Follower::accept(double growth) {
  // A path that slows down as it nears a singularity will go on doing so.
  const double trend = last_.parameter == before_.parameter
                           ? 1
                           : std::clamp(step_ / (before_.parameter - last_.parameter), 0.6, 1.0);
  std::swap(last_, before_);
  last_.parameter = parameter_;
  for (std::size_t i = 0; i < map_.size; ++i) {
    last_.at[i] = variable(i);
    last_.tangent[i] = tangent(i);
  }
  if (parameter_ == 0) {
    stage_ = Stage::Refining;
    first_correction_ = HUGE_VAL;
    return;
  }
  step_ *= growth * trend;
  predict();
}

void Follower::reject() {
  step_ /= 2;
  predict();
}

void Follower::predict() {
  if (!(step_ >= kShortestStep)) return finish(false);
  if (1.1 * step_ >= last_.parameter) step_ = last_.parameter;
  parameter_ = last_.parameter - step_;
  stage_ = Stage::Predicted;
  const double span = before_.parameter - last_.parameter;
  const double u = span > 0 ? -step_ / span : 0;
  const double by_way = u * u * (3 - (2 * u));
  const double by_last = -step_ * (1 - u) * (1 - u);
  const double by_before = -step_ * u * (u - 1);
  for (std::size_t i = 0; i < map_.size; ++i) {
    Complex at = last_.at[i] + (by_last * last_.tangent[i]);
    if (span > 0) at += (by_way * (before_.at[i] - last_.at[i])) + (by_before * before_.tangent[i]);
    linearizer_.variable(i).set(lane_, at);
  }
}

void Follower::refine(double correction) {
  if (!(correction < 1)) return finish(false);
  const bool contracts = correction < 0.25 * std::exchange(first_correction_, correction);
  if (correction > kExact && contracts && ++refinements_ < kMostRefinements) return;
  end_->error = correction;
  end_->sensitivity = speed();
  end_->observed = linearizer_.value(map_.size).at(lane_);
  for (std::size_t i = 0; i < map_.size; ++i) {
    last_.at[i] = variable(i);
    end_->slope += linearizer_.entry(map_.size, i).at(lane_) * tangent(i);
  }
  finish(true);
}

void Follower::finish(bool arrived) {
  end_->arrived = arrived;
  end_->at = last_.at;
  end_ = nullptr;
}

/// Takes paths from `next` until there are none.
void follow(const SquareMap& map, std::span<const Path> paths, std::span<PathEnd> ends, double care,
            std::atomic<std::size_t>& next, Cancellation cancellation) {
  Linearizer linearizer(map);
  std::vector<Follower> followers;
  followers.reserve(kLanes);
  for (std::size_t lane = 0; lane < kLanes; ++lane) followers.emplace_back(map, linearizer, lane, care);
  const auto each_busy = [&](void (Follower::*action)()) {
    for (Follower& follower : followers) {
      if (follower.is_busy()) (follower.*action)();
    }
  };
  for (bool has_more = true;;) {
    cancellation.throw_if_requested();
    for (Follower& follower : followers) {
      if (follower.is_busy() || !has_more) continue;
      const std::size_t index = next++;
      has_more = index < paths.size();
      if (has_more) follower.begin(paths[index], ends[index]);
    }
    if (std::ranges::none_of(followers, &Follower::is_busy)) return;
    linearizer.evaluate();
    each_busy(&Follower::pose);
    linearizer.solve();
    each_busy(&Follower::advance);
  }
}

void follow_on_threads(const SquareMap& map, std::span<const Path> paths, std::span<PathEnd> ends,
                       double care, const Effort& effort) {
  const std::size_t worth = std::min(paths.size() / (2 * kLanes), paths.size() * map.cost() / kCostPerThread);
  const std::size_t threads =
      worth < 2 ? 1
                : std::min(worth, effort.threads > 0 ? effort.threads : std::thread::hardware_concurrency());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] { follow(map, paths, ends, care, next, effort.cancellation); };
  std::vector<std::future<void>> helpers;
  // Where no thread can be started, the work is deferred, and none is left for it.
  for (std::size_t i = 1; i < threads; ++i)
    helpers.push_back(std::async(std::launch::async | std::launch::deferred, work));
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace

std::vector<PathEnd> track(const SquareMap& map, std::span<const Path> paths, double care, Effort& effort) {
  std::vector<PathEnd> ends(paths.size());
  for (std::size_t first = 0; first < paths.size(); first += kBatch) {
    const std::size_t count = std::min(kBatch, paths.size() - first);
    follow_on_threads(map, paths.subspan(first, count), std::span(ends).subspan(first, count), care, effort);
    effort.paths += count * std::max<std::size_t>(1, map.cost() / kCostPerPath);
    if (effort.progress) effort.progress(effort.paths);
  }
  return ends;
}

double distance(const SquareMap& map, const Point& a, const Point& b) {
  double sum = 0;
  for (std::size_t i = 0; i < map.size; ++i) sum += square_of(map, i, a[i] - b[i], a[i]);
  return std::sqrt(sum);
}

double magnitude(const SquareMap& map, const Point& point) {
  double largest = 0;
  for (std::size_t i = 0; i < map.size; ++i)
    largest = std::max({largest, std::norm(point[i]), map.is_nonzero[i] ? 1 / std::norm(point[i]) : 0});
  return std::sqrt(largest);
}

}  // namespace gcs::homotopy
