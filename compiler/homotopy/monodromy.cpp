// Call the curve's two functions t and u. Loops of t permute the points at which t = t0, and so lead from
// some of them to others; and loops of u those at which u = u0. The residues of dt / ((t - t0)^2 (u - u0)) on
// the curve add up to 0:
//
//   the sum over t = t0 of (du/dt) / (u - u0)^2  =  the sum over u = u0 of (dt/du) / (t - t0)^2.
//
// If that holds for subsets, at a random t0 and u0, it holds at all of them. The left side is then rational
// in t0, so no loop leads out of its subset, which on an irreducible curve is the whole. This is the
// multihomogeneous trace test, in a form that takes derivatives in place of further paths.
#include "compiler/homotopy/monodromy.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <utility>

namespace gcs::homotopy {
namespace {

constexpr double kSame = 1e-7;
/// Rounding leaves a point that is far out this uncertain.
constexpr double kLargestError = 1e-5;
/// A point may be off by so many times its last Newton step.
constexpr double kErrorMargin = 10;
/// Of the sum of the sizes of the trace's terms.
constexpr double kTraceTolerance = 1e-10;
constexpr std::size_t kSeeds = 16;
constexpr std::size_t kArcs = 3;
constexpr std::size_t kMostFruitlessLoops = 3;
/// Branch points lie at all scales, and a loop that passes between two near ones joins the most.

constexpr std::array kReaches{10.0, 30.0, 5.0, 100.0};
constexpr std::array kOutposts{1e7, 1e3, 1e5};
constexpr double kFarther = 15;  ///< Than the first row, the others go.

/// The points that are known to have one value.
class Station {
 public:
  Station() = default;
  explicit Station(Point value) : value_(std::move(value)) {}

  /// Returns which of the points it is. None if the path was lost.
  std::optional<std::size_t> add(PathEnd end) {
    if (!end.arrived || end.error > kLargestError) return std::nullopt;
    const double size = 1 + std::sqrt(std::norm(end.observed));
    const double reach = 2 * kErrorMargin * kLargestError * size;
    const double key = end.observed.real();
    for (auto at = by_real_.lower_bound(key - reach); at != by_real_.end() && at->first <= key + reach;
         ++at) {
      const PathEnd& known = points_[at->second];
      const double same = (kSame + (kErrorMargin * (known.error + end.error))) * size;
      if (std::norm(known.observed - end.observed) <= same * same) return at->second;
    }
    by_real_.emplace(key, points_.size());
    points_.push_back(std::move(end));
    return points_.size() - 1;
  }
  const Point& value() const { return value_; }
  const std::vector<PathEnd>& points() const { return points_; }
  std::vector<Point> places() const {
    std::vector<Point> places(points_.size());
    std::ranges::transform(points_, places.begin(), &PathEnd::at);
    return places;
  }

 private:
  Point value_;
  std::vector<PathEnd> points_;
  std::multimap<double, std::size_t> by_real_;
};

/// The points of a map at home and at one other value, and arcs between the two values. Those divide the
/// complex line through both, so that each of its branch points is inside one of their loops.
class Loops {
 public:
  Loops(const SquareMap& map, std::size_t free_rows, Effort& effort)
      : map_(map), free_rows_(free_rows), effort_(effort) {}

  const Station& home() const { return stations_[0]; }
  /// Makes this value the home, and takes these points there.
  void settle(const Point& value, const std::vector<Point>& starts, Random& random) {
    stations_[0] = Station(value);
    seed(starts, random);
  }
  void seed(const std::vector<Point>& starts, Random& random);
  /// Where the points at home get to, on the way to a first row of this size. That is near the curve's poles.
  std::vector<Point> outposts(double size, Random& random) const;
  /// Starts on new arcs, to a value that is so far away.
  void reroute(double reach, Random& random);
  /// Takes points along arcs that they have not taken. Returns false if there are none.
  bool travel();

 private:
  const SquareMap& map_;
  std::size_t free_rows_;
  Effort& effort_;
  std::array<Station, 2> stations_;
  std::array<Complex, kArcs> bends_;
  /// By station and point: the arcs that it has been on.
  std::array<std::vector<std::array<bool, kArcs>>, 2> taken_;
  std::size_t turn_ = 0;
};

void Loops::seed(const std::vector<Point>& starts, Random& random) {
  std::vector<Path> paths;
  paths.reserve(starts.size());
  const Complex lean(1, random.real());
  for (const Point& start : starts) paths.push_back({start, home().value(), lean * lean / std::norm(lean)});
  for (PathEnd& end : track(map_, paths, 1, effort_)) stations_[0].add(std::move(end));
}

std::vector<Point> Loops::outposts(double size, Random& random) const {
  Point goal = home().value();
  goal[0] = size * random.unit();
  std::vector<Path> paths;
  for (const PathEnd& point : home().points()) paths.push_back({point.at, goal});
  std::vector<Point> places;
  for (PathEnd& end : track(map_, paths, 1, effort_)) places.push_back(std::move(end.at));
  return places;
}

void Loops::reroute(double reach, Random& random) {
  Point away = home().value();
  away[0] += reach * random.unit();
  for (std::size_t i = 1; i < free_rows_; ++i) away[i] += kFarther * reach * random.complex();
  stations_[1] = Station(std::move(away));
  taken_ = {};
  turn_ = 0;
  const Complex lean(1, 0.15 * random.real());
  const Complex third(-0.5, std::numbers::sqrt3 / 2);
  const Complex first = lean * lean / std::norm(lean);
  bends_ = {first, first * third, first * std::conj(third)};
}

// One arc and one way at a time: a path then spares its reverse, and a new point is used at once.
bool Loops::travel() {
  for (std::size_t tried = 0; tried < 2 * kArcs; ++tried) {
    const std::size_t from = turn_ % 2;
    const std::size_t arc = turn_++ % kArcs;
    Station& goal = stations_[1 - from];
    const std::vector<PathEnd>& points = stations_[from].points();
    taken_[from].resize(points.size());
    std::vector<Path> paths;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!std::exchange(taken_[from][i][arc], true))
        paths.push_back({points[i].at, goal.value(), from == 0 ? bends_[arc] : std::conj(bends_[arc])});
    }
    for (PathEnd& end : track(map_, paths, 1, effort_)) {
      const std::optional<std::size_t> index = goal.add(std::move(end));
      taken_[1 - from].resize(goal.points().size());
      if (index) taken_[1 - from][*index][arc] = true;
    }
    if (!paths.empty()) return true;
  }
  return false;
}

bool passes_trace_test(const Station& first, const Station& second) {
  Complex difference;
  double tolerance = 0;
  const auto add = [&](const Station& own, const Station& other, double sign) {
    for (const PathEnd& point : own.points()) {
      const Complex off = point.observed - other.value()[0];
      const Complex term = point.slope / (off * off);
      difference += sign * term;
      tolerance += kTraceTolerance * std::sqrt(std::norm(term));
    }
  };
  add(first, second, 1);
  add(second, first, -1);
  return std::sqrt(std::norm(difference)) < tolerance;
}

/// Random points, and the latest that are known on the curve.
std::vector<Point> starts_from(const SquareMap& map, const Station& known, double spread, Random& random) {
  std::vector<Point> starts;
  starts.reserve(2 * kSeeds);
  for (std::size_t i = 0; i < kSeeds; ++i) starts.push_back(random.point(map.is_nonzero, spread));
  for (std::size_t i = 0; i < std::min(kSeeds, known.points().size()); ++i)
    starts.push_back(known.points()[known.points().size() - 1 - i].at);
  return starts;
}

}  // namespace

Fiber find_fiber(const Curves& curves, const Fiber& guess, Random& random, Effort& effort) {
  Loops own(curves.map, curves.free_rows, effort);
  Loops crossed(curves.crossed, curves.free_rows, effort);
  Fiber fiber = guess;
  const auto choose_values = [&](double size) {
    fiber.value.assign(curves.map.size, 0);
    for (std::size_t row = 0; row < curves.free_rows; ++row) fiber.value[row] = size * random.complex();
    fiber.crossed_value = 1.5 * random.complex();
  };
  const auto settle = [&] {
    Point value = fiber.value;
    own.settle(value, fiber.points, random);
    value[0] = fiber.crossed_value;
    crossed.settle(value, fiber.crossings, random);
  };
  const auto goes_on = [&] {
    fiber.complete = passes_trace_test(own.home(), crossed.home());
    effort.ran_out |= !fiber.complete && effort.paths >= effort.path_limit;
    return !fiber.complete && !effort.ran_out;
  };
  const auto note_points = [&] {
    fiber.points = own.home().places();
    fiber.crossings = crossed.home().places();
    return fiber.points.size() + fiber.crossings.size();
  };

  // A large value drives a variable that stays away from 0 close to it.
  if (guess.points.empty()) choose_values(std::ranges::count(curves.map.is_nonzero, true) > 0 ? 0.7 : 3);
  settle();
  std::size_t most = note_points();
  for (std::size_t loop = 0, fruitless = 0; fruitless < kMostFruitlessLoops && goes_on(); ++loop) {
    // A point that is nearly at infinity is hard to reach, and hard to keep. At other values it is not.
    if (fruitless > 0) {
      choose_values(loop % 2 == 0 ? 2 : 0.5);
      settle();
    }
    const double spread = 0.5 * static_cast<double>(1 + (loop % 4));
    own.seed(starts_from(curves.map, crossed.home(), spread, random), random);
    // No path arrives if the Jacobian is singular everywhere.
    if (own.home().points().empty()) break;
    crossed.seed(starts_from(curves.map, own.home(), spread, random), random);
    // A crossing at which the first row is huge is on hardly any loop of the others.
    if (loop > 0) crossed.seed(own.outposts(kOutposts[loop % kOutposts.size()], random), random);
    own.reroute(kReaches[loop % kReaches.size()], random);
    crossed.reroute(kReaches[loop % kReaches.size()], random);
    for (bool moved = true; moved && goes_on();) {
      moved = own.travel();
      moved |= goes_on() && crossed.travel();
    }
    const std::size_t count = note_points();
    fruitless = count > most ? 0 : fruitless + 1;
    most = std::max(most, count);
  }
  return fiber;
}

}  // namespace gcs::homotopy
