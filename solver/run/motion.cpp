// The path of a motion, and the length of each move on it.
#include "solver/run/motion.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "solver/numeric/closed_forms.h"

namespace gcs::run {
namespace {

// In radians, or sizes of the figure.
/// The move that finds a velocity.
constexpr double kProbe = 1e-6;
constexpr double kPlainMove = 0.05;
constexpr double kShortestMove = 1e-12;

constexpr double kMostGrowth = 4;
/// Of a gap that is open, in one move.
constexpr double kMostClosing = 0.4;
/// A move across a gap is this many times the way to where it closes. That also clears a double zero.
constexpr double kLeap = 3.7;
/// In figures built, for one path: enough for a thousand turns through change points.
constexpr long kMostEffort = 200000;

/// A linear prediction is off by the square of the move, and a probe by the move itself.
double growth_after(double strain, double move, bool was_probe, bool is_narrow) {
  const double growth = was_probe ? 0.3 / strain : 0.7 / std::sqrt(strain);
  return std::clamp(growth, 0.7, std::max(is_narrow ? 4 * kMostGrowth : kMostGrowth, kPlainMove / move));
}

}  // namespace

// What has no value is expected to stay as it is.
void Motion::Trend::go_to(std::span<const double> next) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double change = next[i] - std::exchange(values[i], next[i]);
    changes[i] = std::isfinite(change) ? change : 0;
  }
}

Motion::State Motion::resting_state() const {
  const std::size_t systems = plan_->systems.size() + 1;
  return {.params = Trend(plan_->params.size()),
          .pose = Trend(pose_.count()),
          .gaps = Trend(singularities_.count() + systems),
          .angles = Trend(turning_.count()),
          .set = std::vector<char>(plan_->params.size()),
          .switched = std::vector<char>(singularities_.fork_count()),
          .predictors = std::vector<Predictor>(plan_->systems.begin(), plan_->systems.end()),
          .relaxer = tools_.relaxer != nullptr ? std::optional(tools_.relaxer->place()) : std::nullopt};
}

Motion::Motion(const Plan& plan, Tools tools)
    : plan_(&plan),
      tools_(std::move(tools)),
      slots_(tools_.slots.data()),
      last_step_(plan.steps.size() < 2 ? 0 : plan.steps[plan.steps.size() - 2].end),
      singularities_(plan),
      pose_(plan),
      turning_(plan),
      now_(resting_state()),
      anchor_(now_),
      departure_(now_),
      trial_{now_.params.values, now_.pose.values, now_.gaps.values, now_.angles.values, now_.switched},
      from_(plan.params.size()),
      to_(from_),
      set_(now_.set),
      limit_(plan.slot_count) {
  const auto add = [&](numeric::Newton* newton) {
    resistances_.push_back(newton != nullptr ? std::optional(Resistance(*newton)) : std::nullopt);
  };
  std::ranges::for_each(tools_.newtons, add);
  add(tools_.relaxer != nullptr ? &tools_.relaxer->newton() : nullptr);
}

void Motion::calibrate() {
  const double size = tools_.verdict->size(slots_);
  singularities_.calibrate(slots_, size);
  pose_.calibrate(slots_, size);
  for (std::optional<Resistance>& resistance : resistances_) {
    if (resistance) resistance->calibrate(slots_);
  }
}

void Motion::start(bool relaxed) {
  anchored_ = false;
  now_.relaxed = relaxed;
  now_.has_jumped = false;
  now_.size = tools_.verdict->size(slots_);
  std::ranges::fill(now_.switched, 0);
  for (std::size_t i = 0; i < plan_->params.size(); ++i) {
    const PlanParam& param = plan_->params[i];
    now_.set[i] = param.is_set != kNoSlot && slots_[param.is_set] > 0 ? 1 : 0;
    now_.params.values[i] = slots_[param.is_set == kNoSlot ? param.input : param.slot];
  }
  for (Predictor& predictor : now_.predictors) predictor.start_at(slots_);
  come_to_rest();
}

void Motion::come_to_rest() {
  now_.growth = 0;
  if (now_.relaxed) {
    tools_.relaxer->start_at(slots_, now_.size);
    now_.relaxer = tools_.relaxer->place();
  }
  read_figure();
  read_gaps();
  now_.pose.go_to(trial_.pose);
  now_.gaps.go_to(trial_.gaps);
  now_.angles.go_to(trial_.angles);
}

// A param that is defined from others, and loses its setting, goes to what the first step makes of them.
void Motion::aim(Settings settings) {
  const std::vector<PlanParam>& params = plan_->params;
  bool any_derived = false;
  for (std::size_t i = 0; i < params.size(); ++i) {
    const Slot input = params[i].input;
    slots_[input] = to_[i] = settings[i].value_or(input < plan_->initial.size() ? plan_->initial[input] : 0);
    set_[i] = params[i].is_set != kNoSlot && settings[i] ? 1 : 0;
    if (params[i].is_set == kNoSlot) continue;
    slots_[params[i].is_set] = set_[i];
    any_derived = true;
  }
  if (!any_derived || plan_->steps.empty()) return;
  singularities_.execute(0, plan_->steps[0].end, now_.switched, slots_);
  for (std::size_t i = 0; i < params.size(); ++i) {
    if (params[i].is_set != kNoSlot && set_[i] == 0) to_[i] = slots_[params[i].slot];
  }
}

void Motion::back_up() {
  if (std::exchange(anchored_, false)) now_ = anchor_;
  if (now_.relaxed) tools_.relaxer->return_to(*now_.relaxer);
  from_ = now_.params.values;
}

double Motion::scale_of(std::size_t param) const {
  const auto [length, angle] = plan_->params[param].dimension.value_or(std::array{0, 0});
  if (length == 0 && angle == 1) return 1 / numeric::kRadiansPerDegree;
  if (length == 1 && angle == 0) return now_.size;
  const double larger = std::max(std::abs(from_[param]), std::abs(to_[param]));
  return larger > 0 ? larger : 1;
}

double Motion::length() const {
  double longest = 0;
  for (std::size_t i = 0; i < to_.size(); ++i)
    longest = worse(CheckKind::Defined, longest, (to_[i] - from_[i]) / scale_of(i));
  return longest;
}

double Motion::last_pace() const {
  if (now_.growth == 0) return 0;
  const auto drives = [&](std::size_t i) {
    return plan_->params[i].is_set == kNoSlot || set_[i] != 0 || now_.set[i] != 0;
  };
  double along = 0;
  double squared = 0;
  for (std::size_t i = 0; i < to_.size(); ++i) {
    if (!drives(i)) continue;
    const double way = (to_[i] - from_[i]) / scale_of(i);
    along += way * now_.params.changes[i] / scale_of(i);
    squared += way * way;
  }
  const double pace = along / squared;
  for (std::size_t i = 0; i < to_.size(); ++i) {
    const double aside = (now_.params.changes[i] - (pace * (to_[i] - from_[i]))) / scale_of(i);
    if (drives(i) && !(aside * aside <= 1e-10 * pace * pace * squared)) return 0;
  }
  return pace;
}

double Motion::longest_move(double allowed, double pace) const {
  if (pace == 0) return allowed;
  for (const double change : now_.angles.changes) {
    // More is a jump, and no speed.
    if (std::abs(change) <= 2 * kMostDegreesInMove)
      allowed = std::min(allowed, 0.7 * kMostDegreesInMove * std::abs(pace / change));
  }
  double to_nearest = HUGE_VAL;
  for (std::size_t i = 0; i < now_.gaps.values.size(); ++i) {
    const double gap = now_.gaps.values[i];
    const double to_zero = -gap * pace / now_.gaps.changes[i];
    if (!(to_zero > 0)) continue;
    if (gap >= kClosedGap) {
      allowed = std::min(allowed, kMostClosing * to_zero);
    } else if (gap > 1e-3 * kClosedGap) {
      to_nearest = std::min(to_nearest, to_zero);
    }
  }
  // A move that ends in the very place would find the formulas singular.
  return std::min(allowed, (allowed >= 2 * to_nearest ? kLeap : 0.5) * to_nearest);
}

void Motion::accept() {
  const std::size_t count = trial_.gaps.size();
  const auto has_closed_since = [&](const State& state) {
    for (std::size_t i = 0; i < count; ++i) {
      if (state.gaps.values[i] >= kClosedGap && trial_.gaps[i] < kClosedGap) return true;
    }
    return false;
  };
  if (trial_.progress < 1 && !std::exchange(departed_, true)) departure_ = now_;
  // A gap that has been crossed was negative, as seen from this side.
  for (std::size_t i = 0; i < count; ++i) {
    if (crosses(i)) now_.gaps.values[i] *= -1;
  }
  anchored_ = anchored_ && has_closed_since(anchor_);
  if (!anchored_ && has_closed_since(now_)) {
    anchor_ = now_;
    for (double& gap : anchor_.gaps.values) gap = std::abs(gap);
    anchored_ = true;
  }
  now_.params.go_to(trial_.params);
  now_.pose.go_to(trial_.pose);
  now_.gaps.go_to(trial_.gaps);
  now_.angles.go_to(trial_.angles);
  for (std::size_t i = 0; i < set_.size(); ++i)
    now_.set[i] = set_[i] != 0 || (trial_.progress < 1 && now_.set[i] != 0) ? 1 : 0;
  now_.switched = trial_.switched;
  now_.has_jumped = trial_.has_jumped;
  now_.size = tools_.verdict->size(slots_);
  for (Predictor& predictor : now_.predictors) predictor.accept(slots_);
  if (now_.relaxed) {
    tools_.relaxer->accept(slots_);
    now_.relaxer = tools_.relaxer->place();
  }
  if (trial_.progress >= obstacle_progress_) obstacle_.reset();
}

bool Motion::walk() {
  const double whole = length();
  if (!std::isfinite(whole)) return false;
  double pace = whole > 0 ? last_pace() : 0;
  double allowed = pace != 0 ? std::abs(pace) * now_.growth : kProbe / whole;
  bool wary = false;
  for (double reached = 0; reached < 1 && effort_ < kMostEffort;) {
    double move = longest_move(allowed, pace);
    const bool is_last = move >= 0.9 * (1 - reached);
    if (!is_last && !(move * whole >= kShortestMove && reached + move > reached)) return false;
    const double next = is_last ? 1 : reached + move;
    move = next - reached;
    const double strain = try_move(next, pace == 0 ? 0 : move / pace);
    if (strain <= 1) {
      accept();
      const double growth = growth_after(strain, move * whole, pace == 0, is_narrow());
      allowed = move * (std::exchange(wary, false) ? std::min(growth, 2.0) : growth);
      // Over a shorter move, rounding would pass for a velocity.
      now_.growth = move * whole >= 0.1 * kProbe ? allowed / move : 0;
      pace = move;
      reached = next;
      if (is_last) return true;
    } else if (is_last && reach_limit(move, pace)) {
      return true;
    } else {
      allowed = move / (std::isnan(strain) ? 4 : std::clamp(1.5 * std::sqrt(strain), 2.0, 10.0));
      wary = true;
    }
  }
  return false;
}

// The steps may be singular, or what they hold may have run out, where the figure itself goes on.
bool Motion::relax() {
  if (tools_.relaxer == nullptr || now_.relaxed || effort_ >= kMostEffort) return false;
  const Relaxation& relaxation = *plan_->relaxation;
  const std::optional<Verdict::Cause> of_steps = obstacle_;
  if (of_steps && of_steps->kind == Verdict::Cause::Kind::Check && of_steps->index < relaxation.first_check)
    return false;
  if (!std::exchange(departed_, true)) departure_ = now_;
  back_up();
  trial_.switched = now_.switched;
  build(0, 0);
  judge(true);
  now_.relaxed = true;
  come_to_rest();
  obstacle_.reset();
  if (walk()) return true;
  // That what was held has become impossible is no reason to give.
  if (relaxation.determined && of_steps) obstacle_ = of_steps;
  return false;
}

bool Motion::move_to(Settings settings) {
  effort_ = 0;
  departed_ = false;
  obstacle_.reset();
  aim(settings);
  back_up();
  if (walk() || relax()) return true;
  if (departed_) now_ = departure_;
  anchored_ = false;
  if (effort_ >= kMostEffort) obstacle_ = Verdict::Cause{Verdict::Cause::Kind::Distance};
  return false;
}

}  // namespace gcs::run
