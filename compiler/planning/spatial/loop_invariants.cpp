#include "compiler/planning/spatial/loop_invariants.h"

#include <bit>
#include <cmath>

namespace gcs::planning::spatial {
namespace {

/// Axes at a smaller sine have no points that are nearest to each other.
constexpr double kSkew = 1e-4;

double number_of(double value) { return value; }
double number_of(KnownValue value) { return value.value(); }

template <class T>
Triple<T> feature_of(const Frame<T>& next, std::uint8_t which) {
  const Triple<T> z{0, 0, 1};
  const Triple<T> normal = cross(z, next.axes.z);
  const bool is_skew = std::hypot(number_of(normal.x), number_of(normal.y)) > kSkew;
  const auto reach = [&](const Triple<T>& other) {
    return is_skew ? dot(cross(next.at, other), normal) / dot(normal, normal) : T(0);
  };
  // clang-format off
  switch (which) {
    case 0:  return {};
    case 1:  return next.at;
    case 2:  return reach(next.axes.z) * z;
    case 3:  return next.at + (reach(z) * next.axes.z);
    case 4:  return z;
    case 5:  return next.axes.z;
    case 6:  return {1, 0, 0};
    case 7:  return {0, 1, 0};
    case 8:  return next.axes.x;
    case 9:  return next.axes.y;
    default: return normal;
  }
  // clang-format on
}

template <class T>
Triple<T> carried(const Frame<T>& pose, const Triple<T>& own, Feature feature) {
  return feature.is_point() ? pose.at + pose.axes(own) : pose.axes(own);
}

/// `own` is the first feature, and `seen` the second, both ways round. A direction of the second link is
/// measured from its origin, which is `base`.
template <class T>
T difference(const Invariant& invariant, const Triple<T>& own, const std::array<Triple<T>, 2>& seen,
             const std::array<Triple<T>, 2>& base, double size) {
  const Triple<T> gap = seen[0] - seen[1];
  if (!invariant.first.is_point()) return dot(own, gap) * T(invariant.second.is_point() ? 1 : size);
  if (!invariant.second.is_point()) return dot(seen[0], own - base[0]) - dot(seen[1], own - base[1]);
  return (dot(seen[0] - own, seen[0] - own) - dot(seen[1] - own, seen[1] - own)) * T(0.5 / size);
}

Frame<double> random_motion(LoopVariable::Kind kind, double size, std::uint64_t key) {
  const auto random = [&](std::uint64_t part) { return (2 * pseudo_random((key << 2U) + part)) - 1; };
  if (kind == LoopVariable::Kind::Swivel)
    return {{}, rotation_of(1.0, Vec3{random(0), random(1), random(2)})};
  // Neither a turn nor a travel may be next to nothing.
  const double amount = 1.3 + (0.7 * random(0));
  return kind == LoopVariable::Kind::Turn ? screw(std::cos(amount), std::sin(amount), 0.0)
                                          : screw(1.0, 0.0, 0.4 * amount * size);
}

}  // namespace

template <class T>
T mismatch(const Chain<T>& chain, const Invariant& invariant, double size) {
  const auto [first, second, variables] = invariant;
  const Frame<T> ahead = chain.forward(first.link, second.link);
  const Frame<T> behind = inverse(chain.forward(second.link, first.link));
  const Triple<T> other = feature_of(chain.links[second.link], second.which);
  return difference<T>(invariant, feature_of(chain.links[first.link], first.which),
                       {carried(ahead, other, second), carried(behind, other, second)}, {ahead.at, behind.at},
                       size);
}

template <class T>
std::array<Triple<T>, 2> sightings(const Chain<T>& chain, std::size_t joint, Feature feature) {
  const std::size_t before = (joint + chain.links.size() - 1) % chain.links.size();
  const Triple<T> own = feature_of(chain.links[feature.link], feature.which);
  return {carried(inverse(chain.forward(feature.link, before) * chain.links[before]), own, feature),
          carried(chain.forward(joint, feature.link), own, feature)};
}

template double mismatch(const Chain<double>&, const Invariant&, double);
template KnownValue mismatch(const Chain<KnownValue>&, const Invariant&, double);
template std::array<Vec3, 2> sightings(const Chain<double>&, std::size_t, Feature);
template std::array<KnownVec3, 2> sightings(const Chain<KnownValue>&, std::size_t, Feature);

LoopSurvey::LoopSurvey(const Chain<KnownValue>& chain, std::vector<LoopVariable> variables, double size,
                       double tolerance)
    : variables_(std::move(variables)), size_(size), tolerance_(tolerance) {
  for (const std::size_t geometry : {0, 1}) {
    Chain<double> base =
        chain.map([&](KnownValue part) { return geometry == 0 ? part.value() : part.shadow(); });
    const auto move = [&](Chain<double>& moved, std::size_t variable, std::uint64_t key) {
      Frame<double>& motion = moved.motions[variables_[variable].joint];
      motion = motion * random_motion(variables_[variable].kind, size, key + variable);
    };
    for (std::size_t i = 0; i < variables_.size(); ++i) move(base, i, 100);
    trials_[geometry].push_back(trial_of(base));
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      Chain<double> changed = base;
      move(changed, i, 200);
      trials_[geometry].push_back(trial_of(std::move(changed)));
    }
  }
}

LoopSurvey::Trial LoopSurvey::trial_of(Chain<double> chain) {
  const auto count = static_cast<std::uint8_t>(chain.links.size());
  Trial trial{std::move(chain)};
  trial.seen.resize(std::size_t{count} * count);
  for (std::uint8_t from = 0; from < count; ++from) {
    for (std::uint8_t to = 0; to < count; ++to) {
      const Frame<double> ahead = trial.chain.forward(from, to);
      const Frame<double> behind = inverse(ahead);
      for (std::uint8_t which = 0; which < Feature::kCount; ++which) {
        trial.seen[(from * count) + to][which][0] =
            carried(ahead, feature_of(trial.chain.links[to], which), {to, which});
        trial.seen[(to * count) + from][which][1] =
            carried(behind, feature_of(trial.chain.links[from], which), {from, which});
      }
    }
  }
  return trial;
}

template <class Number>
std::uint32_t LoopSurvey::dependence(Number number) const {
  std::uint32_t found = 0;
  for (const std::vector<Trial>& trials : trials_) {
    const double base = number(trials[0]);
    for (std::size_t i = 0; i < variables_.size() && std::popcount(found) < 3; ++i) {
      if (!(std::abs(number(trials[i + 1]) - base) <= tolerance_)) found |= 1U << i;
    }
  }
  return found;
}

std::vector<Invariant> LoopSurvey::invariants() const {
  const auto count = static_cast<std::uint8_t>(trials_[0][0].chain.links.size());
  std::vector<Invariant> found;
  for (std::uint8_t first = 0; first < count; ++first) {
    for (std::uint8_t second = first + 1; second < count; ++second) {
      for (std::uint8_t pair = 0; pair < Feature::kCount * Feature::kCount; ++pair) {
        Invariant invariant{{first, static_cast<std::uint8_t>(pair / Feature::kCount)},
                            {second, static_cast<std::uint8_t>(pair % Feature::kCount)}};
        invariant.variables = dependence([&](const Trial& trial) {
          const auto& seen = trial.seen[(first * count) + second];
          return difference(invariant, trial.seen[(first * count) + first][invariant.first.which][0],
                            seen[invariant.second.which], seen[0], size_);
        });
        if (invariant.variables != 0 && std::popcount(invariant.variables) < 3) found.push_back(invariant);
      }
    }
  }
  return found;
}

std::vector<Feature> LoopSurvey::sighted_across(std::size_t joint) const {
  const auto count = static_cast<std::uint8_t>(trials_[0][0].chain.links.size());
  const std::size_t before = (joint + count - 1) % count;
  std::vector<Feature> found;
  for (std::uint8_t link = 0; link < count; ++link) {
    for (std::uint8_t which = 0; which < Feature::kCount; ++which) {
      const Feature feature{link, which};
      const auto varies = [&](bool is_near) {
        return dependence([&](const Trial& trial) {
                 const Vec3 seen = is_near ? carried(inverse(trial.chain.links[before]),
                                                     trial.seen[(before * count) + link][which][1], feature)
                                           : trial.seen[(joint * count) + link][which][0];
                 // One that moves across the axis is all but sure to move along this skew line.
                 return (feature.is_point() ? 1 : size_) * ((0.6133 * seen.x) + (0.7899 * seen.y));
               }) != 0;
      };
      if (!varies(false) && !varies(true)) found.push_back(feature);
    }
  }
  return found;
}

}  // namespace gcs::planning::spatial
