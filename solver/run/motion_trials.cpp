// Builds the figure at the end of a move, and judges whether it goes on from the last one.
#include <algorithm>
#include <cmath>

#include "solver/run/motion.h"
#include "solver/run/tracker.h"

namespace gcs::run {
namespace {

// How far a trial may lie from its prediction.
constexpr double kOffGap = 0.1;
constexpr double kOffFeature = 0.2;
constexpr double kOffSize = 0.1;
/// Where a gap is closed: of the way that the figure has gone.
constexpr double kOffCourse = 0.1;
/// A probe has no prediction, and must leave everything nearly as it is.
constexpr double kProbeStrictness = 5;

/// A correction below this fraction of the figure cannot have led to another root.
constexpr double kUnmoved = 1e-7;
/// A gap below this may be nothing but rounding.
constexpr double kRoundedGap = 1e-6;

double strain_of(const numeric::Newton::Outcome& outcome, double feature, double size) {
  if (!outcome.converged || (outcome.contraction > 0.6 && outcome.moved > kUnmoved * size)) return kLost;
  return outcome.moved / (kOffFeature * feature * size);
}

}  // namespace

void Motion::write_params(double progress) {
  for (std::size_t i = 0; i < to_.size(); ++i) {
    const PlanParam& param = plan_->params[i];
    slots_[param.input] = progress == 1 ? to_[i] : std::lerp(from_[i], to_[i], progress);
    if (param.is_set != kNoSlot)
      slots_[param.is_set] = set_[i] != 0 || (progress < 1 && now_.set[i] != 0) ? 1 : 0;
  }
  for (std::size_t i = 0; i < plan_->laps.size(); ++i)
    slots_[plan_->laps[i].reference] = now_.angles.values[i];
}

double Motion::build(double progress, double stride) {
  ++effort_;
  write_params(progress);
  double strain = 0;
  std::uint32_t begin = 0;
  for (std::size_t i = 0; !plan_->systems.empty() && i < plan_->steps.size(); ++i) {
    const Step& step = plan_->steps[i];
    if (!step.system || (now_.relaxed && i >= plan_->relaxation->first_step)) continue;
    singularities_.execute(begin, step.end, trial_.switched, slots_);
    begin = step.end;
    const EquationSystem& system = plan_->systems[*step.system];
    now_.predictors[*step.system].predict(slots_, stride);
    const numeric::Newton::Outcome outcome = tools_.newtons[*step.system]->solve(slots_, now_.size, 30);
    slots_[system.miss] = outcome.miss;
    strain = std::max(strain, strain_of(outcome, system.feature, now_.size));
  }
  singularities_.execute(begin, last_step_, trial_.switched, slots_);
  if (now_.relaxed) {
    const double gap = now_.gaps.values.back();
    const bool coasts =
        gap < kClosedGap || (gap < 0.1 && std::abs(stride * now_.gaps.changes.back()) > 0.1 * gap);
    return std::max(strain, tools_.relaxer->follow(slots_, now_.size, stride, coasts));
  }
  if (plan_->relaxation) slots_[plan_->relaxation->system.miss] = 0;
  return strain;
}

void Motion::read_figure() {
  for (std::size_t i = 0; i < to_.size(); ++i) {
    const PlanParam& param = plan_->params[i];
    trial_.params[i] = slots_[param.is_set == kNoSlot ? param.input : param.slot];
  }
  pose_.read(slots_, trial_.pose);
  turning_.read(slots_, now_.relaxed, trial_.angles);
}

void Motion::read_gaps() {
  singularities_.read(slots_, now_.relaxed, trial_.gaps);
  const std::span gaps = std::span(trial_.gaps).subspan(singularities_.count());
  std::ranges::fill(gaps, NAN);
  for (std::size_t i = 0; !plan_->systems.empty() && i < plan_->steps.size(); ++i) {
    const std::optional<std::uint32_t> system = plan_->steps[i].system;
    if (system && !(now_.relaxed && i >= plan_->relaxation->first_step))
      gaps[*system] = resistances_[*system]->measure(slots_);
  }
  if (now_.relaxed) gaps.back() = resistances_.back()->measure(slots_);
}

// The checks against jumps say that the recorded sides no longer fit, which is no news here.
void Motion::judge(bool by_residuals) {
  singularities_.execute(last_step_, static_cast<std::uint32_t>(plan_->instructions.size()), trial_.switched,
                         slots_);
  trial_.passes = tools_.verdict->passes(slots_, by_residuals);
  read_figure();
  trial_.travel = trial_.error = trial_.squared_error = 0;
  for (std::size_t i = 0; i < trial_.pose.size(); ++i) {
    const double off = trial_.pose[i] - now_.pose.predicted(i, trial_.stride);
    trial_.travel = std::max(trial_.travel, std::abs(trial_.stride * now_.pose.changes[i]));
    trial_.error = std::max(trial_.error, std::abs(off));
    trial_.squared_error += off * off;
  }
  if (std::isnan(trial_.squared_error)) trial_.error = trial_.squared_error = HUGE_VAL;
}

bool Motion::is_narrow() const {
  return std::ranges::any_of(now_.gaps.values, [](double gap) { return gap < kClosedGap; });
}

bool Motion::crosses(std::size_t gap) const {
  const double value = now_.gaps.values[gap];
  return value < kClosedGap && (anchored_ || value > kRoundedGap) &&
         now_.gaps.predicted(gap, trial_.stride) < 0;
}

double Motion::strain() const {
  double strain = 0;
  double firmness = 1;
  for (std::size_t i = 0; i < trial_.gaps.size(); ++i) {
    const double gap = now_.gaps.values[i];
    if (i >= singularities_.count()) firmness = std::min(firmness, gap);
    const double predicted = now_.gaps.predicted(i, trial_.stride);
    if (gap >= kClosedGap)
      strain = std::max(strain, std::abs((trial_.gaps[i] - predicted) / (kOffGap * predicted)));
  }
  // An iteration finds the root that is nearest to where it starts.
  const double least = kOffSize * kClosedGap * now_.size;
  const double room = is_narrow() ? kOffCourse * trial_.travel : kOffSize * firmness * now_.size;
  strain = std::max(strain, trial_.error / (room + least));
  for (std::size_t i = 0; i < trial_.angles.size() && turning_.is_continuous(i); ++i) {
    if (std::abs(trial_.angles[i] - now_.angles.values[i]) > kMostDegreesInMove)
      strain = std::max(strain, kLost);
  }
  return std::max(trial_.solving_strain, trial_.stride == 0 ? kProbeStrictness * strain : strain);
}

// A side is also recorded against a direction, which reverses where it passes through zero. No gap tells
// which fork that concerns, but the figure does.
void Motion::choose_sides() {
  const auto attempt = [&] {
    trial_.solving_strain = build(trial_.progress, trial_.stride);
    judge(trusts_residuals());
  };
  bool crossing = false;
  for (std::size_t i = 0; i < trial_.gaps.size(); ++i) {
    if (!crosses(i)) continue;
    crossing = true;
    const bool is_dead_point = i < singularities_.fork_count() && singularities_.miss(i, slots_) > 0;
    if (is_dead_point) return;
  }
  if (!crossing || now_.relaxed) return;
  double least = trial_.squared_error;
  for (char& switched : trial_.switched) {
    switched = switched == 0 ? 1 : 0;
    attempt();
    if (trial_.squared_error < 0.7 * least) {
      least = trial_.squared_error;
      if (trial_.error <= kOffCourse * trial_.travel) return;
    } else {
      switched = switched == 0 ? 1 : 0;
    }
  }
  attempt();
}

double Motion::try_move(double progress, double stride) {
  trial_.progress = progress;
  trial_.stride = stride;
  for (std::size_t i = 0; i < trial_.switched.size(); ++i)
    trial_.switched[i] = (now_.switched[i] != 0) != crosses(i) ? 1 : 0;
  trial_.solving_strain = build(progress, stride);
  judge(trusts_residuals());
  if (trial_.error > kOffCourse * trial_.travel && is_narrow()) choose_sides();
  trial_.has_jumped = now_.has_jumped;
  // So an unfinished figure keeps what it holds, which the relaxation would not.
  if (!trial_.passes && !trusts_residuals() && plan_->relaxation && is_narrow())
    trial_.passes = trial_.has_jumped = tools_.verdict->passes(slots_, true);
  if (!trial_.passes) {
    note_obstacle();
    return kLost;
  }
  read_gaps();
  return strain();
}

void Motion::note_obstacle() {
  const Verdict& verdict = *tools_.verdict;
  Verdict::Cause cause = verdict.cause(slots_, now_.relaxed);
  if (trusts_residuals() && cause.kind == Verdict::Cause::Kind::Check &&
      plan_->checks[cause.index].kind == CheckKind::SameSense)
    cause = verdict.cause(slots_, true);
  if (cause.kind == Verdict::Cause::Kind::Size) return;
  obstacle_ = cause;
  obstacle_progress_ = trial_.progress;
}

// Where the path ends in the very place at which a formula is 0 / 0, the figure is the limit of those before
// it. Three of them give that to the third order, and the residuals judge it like any other.
bool Motion::reach_limit(double move, double pace) {
  const bool is_wild = !trial_.passes || trial_.error > 3 * trial_.travel;
  if (pace == 0 || !is_wild || !is_narrow()) return false;
  trial_.switched = now_.switched;
  std::ranges::fill(limit_, 0.0);
  for (const int back : {1, 2, 3}) {
    if (!(build(1 - (back * move), (1 - back) * move / pace) <= 1)) return false;
    const double weight = back == 1 ? 3 : back == 2 ? -3 : 1;
    for (std::size_t i = 0; i < limit_.size(); ++i) limit_[i] += weight * slots_[i];
  }
  // What the formulas do give is exact.
  build(1, trial_.stride);
  for (std::size_t i = 0; i < limit_.size(); ++i) {
    if (!(std::abs(slots_[i] - limit_[i]) <= 1e-10 * std::max(std::abs(limit_[i]), 1.0)))
      slots_[i] = limit_[i];
  }
  write_params(1);
  judge(true);
  return trial_.passes && trial_.error <= kOffCourse * trial_.travel;
}

}  // namespace gcs::run
