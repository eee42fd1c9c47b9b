// The search walks away from the param's value in growing strides. It divides a stride for as long as one of
// the plan's margins changes its sign there, or bends so much that it might touch zero, and so closes in on
// a gap that no sample has hit. It samples round numbers, since a single bad value is most often one.
#include "solver/range.h"

#include <numeric>
#include <utility>

#include "solver/run/margins.h"

namespace gcs {
namespace {

/// How far a param is followed, in its own scale.
constexpr double kHorizon = 1e9;
/// Tolerances grow with a figure, so beyond this growth it is they that would end the search.
constexpr double kMostGrowth = 1e5;
/// The same where an iteration has to follow the figure.
constexpr double kMostFollowedGrowth = 1e3;
constexpr double kDegreesPerStride = 10;
/// The turns that are walked in such strides, if the figure does not repeat itself.
constexpr int kMostTurns = 100;
constexpr int kMostFollowedTurns = 8;
/// A stride that needs more samples than this is chasing rounding.
constexpr int kMostSamplesPerStride = 2000;

/// The number with the fewest digits within `reach` of `center`.
double roundest(double center, double reach) {
  if (std::abs(center) <= reach) return 0;
  const int first = static_cast<int>(std::clamp(std::log10(std::abs(center)), -280.0, 280.0)) + 1;
  for (int place = first; place > first - 17; --place) {
    const double power = std::pow(10.0, std::abs(place));
    const double round = place < 0 ? std::round(center * power) / power : std::round(center / power) * power;
    if (std::abs(round - center) <= reach) return round;
  }
  return center;
}

struct Sample {
  double at = 0;
  bool passes = false;
  double size = 0;
  std::vector<double> margins;
  bool relaxed = false;
  std::vector<double> angles;  ///< Whose sines or cosines the plan takes.
};

/// In degrees for each unit of the param, among the angles that are linear in it.
struct Rates {
  double slowest = HUGE_VAL;
  double fastest = 0;
};

Rates rates_of(const Sample& first, const Sample& second, const Sample& third) {
  Rates rates;
  if (second.at == first.at) return rates;
  for (std::size_t i = 0; i < first.angles.size(); ++i) {
    const double early = (second.angles[i] - first.angles[i]) / (second.at - first.at);
    const double rate = (third.angles[i] - first.angles[i]) / (third.at - first.at);
    if (std::abs(third.angles[i] - first.angles[i]) > 1e-6 && std::abs(rate - early) < 1e-8 * std::abs(rate))
      rates = {std::min(rates.slowest, std::abs(rate)), std::max(rates.fastest, std::abs(rate))};
  }
  return rates;
}

/// A system is solved in many moves of several iterations each.
double cost_of(const EquationSystem& system) {
  return 200.0 * static_cast<double>(system.instructions.size() + (4 * system.unknowns.size()));
}

class Search {
 public:
  /// The runner has just run.
  Search(const Plan& plan, Runner& runner, std::size_t param);

  /// `direction` is 1 or -1.
  RangeEnd walk(double direction, RangeEffort effort);
  std::optional<double> nearby_solution();

 private:
  using Suspects = std::vector<std::size_t>;

  bool run(double value);
  Sample sample(double value);
  /// Whether the figure would go on as it did from the origin.
  bool repeats(const Sample& sample) const;
  bool is_beyond_horizon(const Sample& sample) const;

  /// The first end after `near`, which passes, and up to `far`.
  std::optional<RangeEnd> scan(const Sample& near, const Sample& far, const Suspects& suspects);
  Suspects above_rounding(const Sample& near, const Sample& far) const;
  bool may_vanish(std::size_t margin, const Sample& near, const Sample& middle, const Sample& far) const;
  std::optional<RangeEnd> singularity(const Sample& near, const Sample& far, const Suspects& suspects) const;

  RangeEnd bound(const Sample& last, double failing);
  /// Goes back from `last` to where the check that ends the range needs none of its tolerance.
  double without_tolerance(const Sample& last, double direction);
  /// The round number at which a figure that has outgrown its small features would be infinite.
  std::optional<double> pole_after(const Sample& last, double direction);
  /// The round number that an end is only a tolerance away from, if there is one.
  double tidied(double end) const;
  double resolution(double at) const { return 1e-14 * std::max(std::abs(at), scale_); }

  const Plan& plan_;
  Runner& runner_;
  std::size_t param_;
  run::Margins margins_;
  std::vector<Slot> angles_;
  bool iterates_;
  double cost_;
  double budget_ = 0;
  double precision_ = 0;
  int samples_left_ = 0;
  std::vector<char> noisy_;  ///< By margin.
  Sample origin_;
  double scale_ = 1;        ///< A change of the param that matters.
  double large_scale_ = 1;  ///< One that changes the whole figure.
};

Search::Search(const Plan& plan, Runner& runner, std::size_t param)
    : plan_(plan),
      runner_(runner),
      param_(param),
      margins_(plan),
      iterates_(!plan.systems.empty() || (plan.relaxation && !plan.relaxation->determined)),
      cost_(cost_of_run(plan)),
      noisy_(margins_.count()) {
  for (const Instruction& instruction : plan.instructions) {
    if (instruction.op == Op::Sin || instruction.op == Op::Cos) angles_.push_back(instruction.operands[0]);
  }
  origin_.size = margins_.figure_size(runner);
  origin_ = sample(runner.param(param));
  const auto [length, angle] = plan.params[param].dimension.value_or(std::array{0, 0});
  const double size = margins_.figure_size(runner);
  double natural = std::pow(size, length) * std::pow(90.0, angle);
  if (!std::isnormal(natural)) natural = 1;
  const double own = std::isnormal(origin_.at) ? std::abs(origin_.at) : natural;
  scale_ = std::clamp(own, 1e-6 * natural, natural);
  large_scale_ = std::max(own, natural);
}

bool Search::run(double value) {
  runner_.set(param_, value);
  const bool passes = runner_.run();
  // A system gives up only after its moves have become very short.
  budget_ -= passes || plan_.systems.empty() ? cost_ : 8 * cost_;
  if (!plan_.laps.empty() || (plan_.relaxation && (!passes || runner_.relaxed())))
    budget_ -= static_cast<double>(runner_.instructions_run());
  return passes;
}

Sample Search::sample(double value) {
  if (!run(value)) return {.at = value};
  Sample taken{value, true, margins_.figure_size(runner_), margins_.read(runner_), runner_.relaxed()};
  taken.angles.reserve(angles_.size());
  for (const Slot slot : angles_) taken.angles.push_back(runner_.value(slot));
  return taken;
}

bool Search::repeats(const Sample& sample) const {
  for (std::size_t i = 0; i < angles_.size(); ++i) {
    if (std::abs(std::remainder(sample.angles[i] - origin_.angles[i], 360.0)) > 1e-6) return false;
  }
  for (std::size_t i = 0; i < margins_.count(); ++i) {
    const double unit = std::max(margins_.unit(i, origin_.size), std::abs(origin_.margins[i]));
    if (std::abs(sample.margins[i] - origin_.margins[i]) > 1e-7 * unit) return false;
  }
  return std::abs(sample.size - origin_.size) <= 1e-7 * origin_.size;
}

// A figure also grows without end on the way to a pole, where the param does not.
bool Search::is_beyond_horizon(const Sample& sample) const {
  const double distance = std::abs(sample.at - origin_.at) / large_scale_;
  const double growth = iterates_ ? kMostFollowedGrowth : kMostGrowth;
  return distance > kHorizon || std::abs(sample.at) > 1e300 ||
         (distance > 100 && sample.size > growth * origin_.size);
}

Search::Suspects Search::above_rounding(const Sample& near, const Sample& far) const {
  Suspects suspects;
  for (std::size_t i = 0; i < margins_.count(); ++i) {
    const double most = std::max(std::abs(near.margins[i]), std::abs(far.margins[i]));
    if (noisy_[i] == 0 && most > 1e-7 * margins_.unit(i, near.size)) suspects.push_back(i);
  }
  return suspects;
}

bool Search::may_vanish(std::size_t margin, const Sample& near, const Sample& middle,
                        const Sample& far) const {
  const double a = near.margins[margin];
  const double b = middle.margins[margin];
  const double c = far.margins[margin];
  const auto [low, high] = std::minmax({a, b, c});
  const double rounding = 1e-14 * margins_.unit(margin, near.size);
  if (low < 0 && high > 0 && high - low > rounding) return true;
  const double bend = std::abs(b - std::lerp(a, c, (middle.at - near.at) / (far.at - near.at)));
  return bend > rounding && 8 * bend > std::min(std::abs(low), std::abs(high));
}

std::optional<RangeEnd> Search::singularity(const Sample& near, const Sample& far,
                                            const Suspects& suspects) const {
  // The relaxation passes a place only where the figure itself is regular.
  if (near.relaxed || far.relaxed) return std::nullopt;
  for (const std::size_t margin : suspects) {
    const Check* check = margins_.singular_check(margin);
    const double least = std::min(std::abs(near.margins[margin]), std::abs(far.margins[margin]));
    if (check == nullptr || !(least < 1e-12 * margins_.unit(margin, near.size))) continue;
    const double end = tidied(near.at);
    const Failure failure{run::describe_failure(CheckKind::Determined, check->subject, 0, plan_.unit),
                          check->statements, 0, check->kind};
    return RangeEnd{RangeEnd::Kind::Bound, end, false, failure, end};
  }
  // A division by zero that no check sees, if it falls between two doubles.
  if (std::abs(far.at - near.at) > resolution(near.at) || std::min(near.size, far.size) < 1e10 * origin_.size)
    return std::nullopt;
  const double end = tidied(near.at);
  return RangeEnd{RangeEnd::Kind::Bound, end, false, {"the figure would be infinitely large"}, end};
}

std::optional<RangeEnd> Search::scan(const Sample& near, const Sample& far, const Suspects& suspects) {
  if (far.passes) {
    if (std::optional<RangeEnd> end = singularity(near, far, suspects)) return end;
  }
  const double width = std::abs(far.at - near.at);
  if (width <= resolution(near.at)) return far.passes ? std::nullopt : std::optional(bound(near, far.at));
  if (!far.passes && width <= precision_ * std::max(std::abs(near.at), scale_)) return bound(near, far.at);
  if (budget_ <= 0) return RangeEnd{RangeEnd::Kind::Unknown, near.at};

  const Sample middle = sample(roundest(std::midpoint(near.at, far.at), width / 8));
  if (!middle.passes) return scan(near, middle, {});
  if (!far.passes) {
    const std::optional<RangeEnd> end = scan(near, middle, above_rounding(near, middle));
    return end ? end : scan(middle, far, {});
  }
  Suspects left;
  for (const std::size_t margin : suspects) {
    if (noisy_[margin] == 0 && may_vanish(margin, near, middle, far)) left.push_back(margin);
  }
  if (left.empty()) return std::nullopt;
  if (--samples_left_ < 0) {
    for (const std::size_t margin : left) noisy_[margin] = 1;
    samples_left_ = kMostSamplesPerStride;
    return std::nullopt;
  }
  const std::optional<RangeEnd> end = scan(near, middle, left);
  return end ? end : scan(middle, far, left);
}

double Search::without_tolerance(const Sample& last, double direction) {
  // As a fraction of the tolerance. Only a surplus equation has rounding where it holds.
  const auto strain = [&](const Check& check) {
    const double value = runner_.value(check.slot) / kTolerance;
    if (check.kind == CheckKind::Meets) return std::abs(value) / last.size;
    if (check.kind == CheckKind::NotNegative) return -value / last.size;
    if (check.kind == CheckKind::Agrees) return (std::abs(value) / last.size) - 1e-6;
    return check.kind == CheckKind::AgreesAngle ? (std::abs(value) * numeric::kRadiansPerDegree) - 1e-6 : 0;
  };
  run(last.at);
  const auto strained = std::ranges::find_if(
      plan_.checks, [&](const Check& check) { return margins_.is_binding(check) && strain(check) > 0.4; });
  if (strained == plan_.checks.end() || last.relaxed) return last.at;
  const auto is_clean = [&](double value) { return run(value) && strain(*strained) <= 0; };

  double outer = last.at;
  double inner = last.at;
  for (double back = 1e-9 * scale_; inner == last.at; back *= 8) {
    if (back >= std::abs(last.at - origin_.at)) {
      inner = origin_.at;
      break;
    }
    if (back > 2e-3 * large_scale_) return last.at;
    if (is_clean(last.at - (direction * back))) inner -= direction * back;
  }
  while (std::abs(outer - inner) > resolution(inner)) {
    const double middle = std::midpoint(inner, outer);
    (is_clean(middle) ? inner : outer) = middle;
  }
  return inner;
}

std::optional<double> Search::pole_after(const Sample& last, double direction) {
  if (last.size < kMostGrowth * origin_.size) return std::nullopt;
  for (double back = resolution(last.at); back < 1e-4 * large_scale_; back *= 2) {
    if (const Sample before = sample(last.at - (direction * back));
        !before.passes || 2 * before.size > last.size)
      continue;
    const double pole = roundest(last.at + (direction * 2 * back), 2 * back);
    if (pole == roundest(last.at, 100 * back) && !run(pole)) return pole;
    break;
  }
  return std::nullopt;
}

double Search::tidied(double end) const {
  const double reach = 2e-7 * std::max(std::abs(end), large_scale_);
  const double way = std::abs(end - origin_.at);
  if (way <= 4e-8 * scale_) return origin_.at;
  const double round = roundest(end, 200 * reach);
  return std::abs(round - end) <= std::min(reach, way) ? round : end;
}

RangeEnd Search::bound(const Sample& last, double failing) {
  const double direction = failing > last.at ? 1 : -1;
  run(failing);
  RangeEnd end{.kind = RangeEnd::Kind::Bound, .failure = runner_.failure(), .failing_value = failing};
  const std::optional<CheckKind> check = end.failure.check;
  const bool tolerant = check && (run::is_upper_bound(*check) || check == CheckKind::NotNegative);
  if (const std::optional<double> pole = pole_after(last, direction)) {
    end.value = *pole;
  } else {
    end.value = tidied(tolerant ? without_tolerance(last, direction) : last.at);
  }
  end.included = run(end.value);
  // The same failure a little further on has an amount that is more than rounding.
  const double step = 1e-3 * std::max(std::abs(end.value), scale_);
  for (const double value : {end.value, roundest(end.value + (direction * 2 * step), step)}) {
    if (run(value)) continue;
    Failure failure = runner_.failure();
    // Where loci part, a surplus equation may notice before they do.
    const bool is_cause = (check == CheckKind::Agrees || check == CheckKind::AgreesAngle) &&
                          (failure.check == CheckKind::Meets || failure.check == CheckKind::Converges);
    if (value != end.value && failure.statements != end.failure.statements && !is_cause) continue;
    end.failure = std::move(failure);
    end.failing_value = value;
    return end;
  }
  // What shrinks to nothing, or is singular, fails at the bound itself.
  if (!tolerant) end.included = false;
  return end;
}

RangeEnd Search::walk(double direction, RangeEffort effort) {
  budget_ = effort.budget / 2;
  precision_ = iterates_ ? effort.precision : 0;
  Sample near = origin_;
  Rates rates;
  int turns = 0;
  for (double stride = scale_ / 1024; !is_beyond_horizon(near);) {
    const double distance = std::abs(near.at - origin_.at);
    stride = std::min(4 * stride, std::max(scale_ / 8, distance / 4));
    const bool turning = rates.fastest > 0 && turns < kMostTurns;
    if (turning) stride = std::min(stride, kDegreesPerStride / rates.fastest);
    stride = std::max(stride, 16 * resolution(near.at));
    const double next_turn = (turns + 1) * 360 / rates.slowest;
    const bool ends_turn = turning && distance + (1.25 * stride) >= next_turn && next_turn > distance;

    Sample far = sample(ends_turn ? origin_.at + (direction * next_turn)
                                  : roundest(near.at + (direction * stride), stride / 8));
    samples_left_ = kMostSamplesPerStride;
    if (auto end = scan(near, far, far.passes ? above_rounding(near, far) : Suspects())) return *end;
    if (ends_turn) {
      ++turns;
      if (repeats(far) || (iterates_ && turns == kMostFollowedTurns)) break;
    }
    rates = rates_of(origin_, near, far);
    near = std::move(far);
    // Samples cannot follow what turns many times between them.
    if (ends_turn && turns == kMostTurns) std::ranges::fill(noisy_, 1);
  }
  std::ranges::fill(noisy_, 0);
  return {};
}

std::optional<double> Search::nearby_solution() {
  budget_ = RangeEffort().budget;
  const double sketched =
      plan_.params[param_].input < plan_.initial.size() ? plan_.initial[plan_.params[param_].input] : 0;
  const double way = std::abs(sketched - origin_.at);
  for (double distance = 1e-3 * scale_; distance < 100 * large_scale_ && budget_ > 0; distance *= 1.05) {
    if (distance <= way && way < 1.05 * distance && run(sketched)) return sketched;
    for (const double side : {-distance, distance}) {
      const double value = roundest(origin_.at + side, distance / 50);
      if (run(value)) return value;
    }
  }
  return run(sketched) ? std::optional(sketched) : std::nullopt;
}

}  // namespace

double cost_of_run(const Plan& plan) {
  double sum = 50 + (2.0 * static_cast<double>(plan.instructions.size() + plan.entities.size()));
  for (const EquationSystem& system : plan.systems) sum += cost_of(system);
  return sum;
}

std::optional<ParamRange> find_range(const Plan& plan, Runner& runner, std::size_t param,
                                     RangeEffort effort) {
  if (!runner.run()) return std::nullopt;
  const double value = runner.param(param);
  Search search(plan, runner, param);
  ParamRange range{value, search.walk(-1, effort), search.walk(1, effort)};
  runner.set(param, value);
  return range;
}

std::optional<ParamRange> find_nearby_range(const Plan& plan, Runner& runner, std::size_t param) {
  if (!runner.run() && !Search(plan, runner, param).nearby_solution()) return std::nullopt;
  return find_range(plan, runner, param);
}

}  // namespace gcs
