// As many different regular roots as paths are all the roots, however they were found. With fewer, a path may
// have jumped to one that ends nowhere, or have ended on a curve of roots. So two descents, from different
// directions, must then each account for every path, and agree.
#include "compiler/homotopy/descent.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace gcs::homotopy {
namespace {

/// Rounding parts a double root into two whose sensitivity is about 1e8.
constexpr double kMostSensitivity = 3e6;
constexpr double kLargestError = 1e-9;
constexpr double kSame = 1e-8;
constexpr int kMostDescents = 4;
constexpr double kFirstCare = 2;

/// The endgame nears 0 by this factor at a time.
constexpr double kShrink = 0.1;
constexpr int kStages = 13;
/// A path without a limit counts as leaving if it is past the first size, and grows steadily or stays there.
/// Any path does that is past the second.
constexpr double kLarge = 20;
constexpr double kHuge = 500;
/// It is followed no further.
constexpr double kInfinite = 1e6;
constexpr double kLeastGrowth = 1.15;
constexpr double kLargestSingularError = 1e-2;

double size_of(Complex number) { return std::sqrt(std::norm(number)); }

bool is_regular(const PathEnd& end) {
  return end.arrived && end.error <= kLargestError && end.sensitivity <= kMostSensitivity;
}

/// Regular roots, told apart by the observed function.
class RegularRoots {
 public:
  /// Returns whether it is new.
  bool add(const PathEnd& end) {
    const double reach = kSame * (1 + size_of(end.observed));
    const double key = end.observed.real();
    for (auto at = roots_.lower_bound(key - reach); at != roots_.end() && at->first <= key + reach; ++at) {
      if (size_of(at->second.observed - end.observed) <= reach) return false;
    }
    roots_.emplace(key, end);
    return true;
  }
  std::size_t size() const { return roots_.size(); }
  bool has_observed_zero() const {
    return std::ranges::any_of(roots_,
                               [](const auto& root) { return size_of(root.second.observed) <= kSame; });
  }
  void append_to(std::vector<Root>& roots) const {
    for (const auto& [key, end] : roots_) roots.push_back({end.at, false, end.error});
  }

 private:
  std::multimap<double, PathEnd> roots_;
};

struct SingularRoot {
  Root root;
  Complex observed;
};

/// A path's points at the stages of the endgame. Near 0 it is a power series in a root of the parameter, so
/// they shrink towards its limit, or grow, as a geometric series does.
using Approach = std::vector<PathEnd>;

bool leaves(const SquareMap& map, const Approach& approach) {
  const auto size = [&](std::size_t back) { return magnitude(map, approach[approach.size() - 1 - back].at); };
  if (approach.empty()) return false;
  if (size(0) > kHuge) return true;
  if (approach.size() < 3 || size(0) <= kLarge) return false;
  const bool grows = size(0) > kLeastGrowth * size(1) && size(1) > kLeastGrowth * size(2);
  return grows || (size(2) > kLarge && kLeastGrowth * size(0) > size(1));
}

/// By Aitken's extrapolation. None if the points do not close in.
std::optional<SingularRoot> limit_of(const SquareMap& map, const Approach& approach) {
  if (approach.size() < 4) return std::nullopt;
  const PathEnd& last = approach.back();
  const PathEnd& before = approach[approach.size() - 2];
  const double move = distance(map, last.at, before.at);
  const double ratio = move < kSame ? 0 : move / distance(map, before.at, approach[approach.size() - 3].at);
  const double ahead = ratio < 0.9 ? ratio / (1 - ratio) : 0;
  if (move > (ratio < 0.9 ? kLargestSingularError : 1e-5)) return std::nullopt;
  SingularRoot limit{{last.at, true, std::max(move, 1e-6)},
                     last.observed + (ahead * (last.observed - before.observed))};
  for (std::size_t i = 0; i < map.size; ++i) limit.root.at[i] += ahead * (last.at[i] - before.at[i]);
  return limit;
}

std::vector<Approach> approach_zero(const SquareMap& map, const std::vector<Point>& starts, Point value,
                                    double care, Effort& effort) {
  std::vector<Approach> approaches(starts.size());
  for (std::size_t stage = 0; stage < kStages; ++stage) {
    for (Complex& part : value) part *= kShrink;
    std::vector<std::size_t> going;
    std::vector<Path> paths;
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const Point& at = approaches[i].empty() ? starts[i] : approaches[i].back().at;
      if (approaches[i].size() < stage || magnitude(map, at) > kInfinite) continue;
      going.push_back(i);
      paths.push_back({at, value});
    }
    // They are parts of paths that have been counted.
    Effort uncounted{.threads = effort.threads, .cancellation = effort.cancellation};
    std::vector<PathEnd> ends = track(map, paths, care, uncounted);
    for (std::size_t i = 0; i < going.size(); ++i) {
      if (ends[i].arrived && ends[i].error < 1e-4) approaches[going[i]].push_back(std::move(ends[i]));
    }
  }
  return approaches;
}

/// What became of the paths from one direction.
struct Descent {
  RegularRoots regular;
  std::vector<SingularRoot> singular;  ///< One for each path that ends there.
  std::size_t left = 0;

  std::size_t accounted() const { return regular.size() + singular.size() + left; }
};

class Descents {
 public:
  Descents(const SquareMap& map, Effort& effort) : map_(map), effort_(effort) {}

  Descent run(const std::vector<Point>& starts, const Point& value, double care);
  /// Without those that are as far as a path that leaves: two descents may class those differently.
  bool agree(const Descent& a, const Descent& b) const;
  const RegularRoots& regular() const { return regular_; }

 private:
  bool is_near(const Point& point) const { return magnitude(map_, point) <= kLarge; }
  std::size_t count_near(const RegularRoots& regular) const;

  const SquareMap& map_;
  Effort& effort_;
  RegularRoots regular_;  ///< Of all descents.
};

Descent Descents::run(const std::vector<Point>& starts, const Point& value, double care) {
  std::vector<Path> paths;
  paths.reserve(starts.size());
  for (const Point& start : starts) paths.push_back({start, Point(map_.size)});
  const std::vector<PathEnd> ends = track(map_, paths, care, effort_);
  Descent descent;
  std::vector<Point> irregular;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (!is_regular(ends[i])) {
      irregular.push_back(starts[i]);
    } else if (descent.regular.add(ends[i])) {
      regular_.add(ends[i]);
    }
  }
  for (const Approach& approach : approach_zero(map_, irregular, value, care, effort_)) {
    if (std::optional<SingularRoot> limit = limit_of(map_, approach)) {
      descent.singular.push_back(std::move(*limit));
    } else if (leaves(map_, approach)) {
      ++descent.left;
    }
  }
  return descent;
}

std::size_t Descents::count_near(const RegularRoots& regular) const {
  std::vector<Root> roots;
  regular.append_to(roots);
  return std::ranges::count_if(roots, [&](const Root& root) { return is_near(root.at); });
}

bool Descents::agree(const Descent& a, const Descent& b) const {
  const auto has_singular_roots_of = [&](const Descent& own, const Descent& other) {
    return std::ranges::all_of(other.singular, [&](const SingularRoot& wanted) {
      const auto is_same = [&](const SingularRoot& root) {
        return size_of(root.observed - wanted.observed) <=
               (root.root.error + wanted.root.error) * (1 + size_of(wanted.observed));
      };
      return !is_near(wanted.root.at) || std::ranges::any_of(own.singular, is_same);
    });
  };
  const std::size_t near = count_near(regular_);
  return count_near(a.regular) == near && count_near(b.regular) == near && has_singular_roots_of(a, b) &&
         has_singular_roots_of(b, a);
}

std::vector<Point> moved(const SquareMap& map, const std::vector<Point>& points, const Point& value,
                         double care, Effort& effort) {
  std::vector<Path> paths;
  paths.reserve(points.size());
  for (const Point& point : points) paths.push_back({point, value});
  RegularRoots different;
  std::vector<Point> arrived;
  for (PathEnd& end : track(map, paths, care, effort)) {
    if (end.arrived && different.add(end)) arrived.push_back(std::move(end.at));
  }
  return arrived;
}

}  // namespace

Roots descend(const SquareMap& map, const std::vector<Point>& points, const Point& base,
              std::size_t free_rows, Random& random, Effort& effort) {
  Descents descents(map, effort);
  std::vector<Descent> whole;
  std::vector<SingularRoot> singular;
  Roots found;
  double care = kFirstCare;
  for (int round = 0; round < kMostDescents && !found.complete; ++round, care *= 3) {
    Point value = base;
    for (std::size_t row = 0; round > 0 && row < free_rows; ++row) value[row] += 0.5 * random.complex();
    Descent descent =
        descents.run(round == 0 ? points : moved(map, points, value, care, effort), value, care);
    singular = descent.singular;
    found.complete = descents.regular().size() == points.size();
    if (descent.accounted() == points.size()) {
      found.complete |=
          std::ranges::any_of(whole, [&](const Descent& other) { return descents.agree(descent, other); });
      whole.push_back(std::move(descent));
    }
    effort.ran_out |= !found.complete && effort.paths >= effort.path_limit;
    if (effort.ran_out) break;
  }
  // More roots than paths show that the points were not all.
  found.complete &= descents.regular().size() <= points.size();
  descents.regular().append_to(found.roots);
  for (SingularRoot& limit : singular) found.roots.push_back(std::move(limit.root));
  return found;
}

bool reaches_common_root(const SquareMap& map, const std::vector<Point>& points, const Point& base,
                         Effort& effort) {
  const Descent descent = Descents(map, effort).run(points, base, kFirstCare);
  return descent.regular.has_observed_zero() ||
         std::ranges::any_of(descent.singular, [](const SingularRoot& limit) {
           return size_of(limit.observed) <= limit.root.error;
         });
}

}  // namespace gcs::homotopy
