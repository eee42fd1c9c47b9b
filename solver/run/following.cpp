// Takes a plan's systems, and where its steps fail its relaxation, along the path of the params.
#include <algorithm>
#include <cmath>

#include "solver/numeric/closed_forms.h"
#include "solver/run/workspace.h"

namespace gcs {
namespace {

// Fractions of the path from the params' defaults to their settings.
constexpr double kShortestMove = 1e-9;
constexpr double kShortestRelaxingMove = 1e-8;
/// So far before a place where only the steps are singular, they are precise again.
constexpr double kBackOff = 1e-3;

/// A move evaluates, differentiates and factorises a system a few times, which takes about as long as this
/// many passes through its instructions.
constexpr std::size_t kPassesPerMove = 20;

}  // namespace

// The relaxation goes with a whole schedule, and leaves the last step for when it has been solved.
template <class Solve>
bool Runner::Workspace::pass(bool relaxed, Solve solve) {
  const std::uint32_t end = relaxed ? last_step() : UINT32_MAX;
  for (const run::Schedule::Stretch& stretch : schedule_.stretches()) {
    execute(stretch.begin, std::min(stretch.end, end));
    NumericStep* step = numeric_step(stretch);
    if (step != nullptr && !(relaxed && step->held) && !solve(*step)) return false;
  }
  return true;
}

void Runner::Workspace::calibrate() {
  pass(false, [&](NumericStep& step) {
    step.tracker.calibrate(slots_.data());
    return true;
  });
  default_size_ = verdict_.size(slots_.data());
  if (relaxer_) relaxer_->calibrate(slots_.data());
}

template <class Action>
void Runner::Workspace::each_tracker(bool relaxed, Action action) {
  for (const run::Schedule::Stretch& stretch : schedule_.stretches()) {
    if (NumericStep* step = numeric_step(stretch); step != nullptr && !(relaxed && step->held))
      action(step->tracker);
  }
}

// Two roots that are about to cross can lie at the settings just where the other one did at the defaults.
double Runner::Workspace::first_move(double firmness) const {
  double change = 0;
  for (std::size_t i = 0; i < settings_.size(); ++i) {
    if (!schedule_.has_param(i) || !settings_[i]) continue;
    const auto [length, angle] = plan_.params[i].dimension.value_or(std::array{0, 0});
    const double natural = angle != 0 ? 1 / numeric::kRadiansPerDegree : length == 1 ? default_size_ : 1;
    const double scale = std::clamp(std::abs(defaults_[i]), 1e-3 * natural, natural);
    change = std::max(change, std::abs(*settings_[i] - defaults_[i]) / scale);
  }
  if (!(change > 0.25 * firmness)) return 1;
  return std::clamp(0.02 * std::max(firmness, 0.05) / change, 1e-7, 0.1);
}

template <class TryMove>
void Runner::Workspace::walk(run::Path& path, bool relaxed, TryMove try_move) {
  double* slots = slots_.data();
  write_params(path.reached());
  winding_.measure(slots);
  winding_.accept(slots);
  while (path.goes_on()) {
    write_params(path.next());
    if (path.limit_turn(winding_.measure(slots)) || !path.take(try_move(path.stride())) || path.has_ended())
      continue;
    winding_.accept(slots);
    each_tracker(relaxed, [&](run::Tracker& tracker) { tracker.accept(slots); });
    if (relaxed) {
      relaxer_->accept(slots);
      execute(last_step(), plan_.instructions.size());
    }
    if (const double size = verdict_.size(slots); std::isfinite(size)) size_ = size;
  }
}

double Runner::Workspace::run_steps(double end) {
  double* slots = slots_.data();
  if (!schedule_.has_systems()) {
    write_params(end);
    for (const run::Schedule::Stretch& stretch : schedule_.stretches()) execute(stretch.begin, stretch.end);
    return end;
  }
  double firmness = 1;
  each_tracker(false, [&](run::Tracker& tracker) {
    tracker.rewind();
    firmness = std::min(firmness, tracker.firmness());
  });
  size_ = default_size_;
  const NumericStep* stuck = nullptr;
  run::Path path(0, end, first_move(firmness), kShortestMove);
  walk(path, false, [&](double stride) {
    double strain = 0;
    pass(false, [&](NumericStep& step) {
      strain = std::max(strain, step.tracker.follow(slots, size_, stride));
      if (strain > 1) stuck = &step;
      return strain <= 1;
    });
    return strain;
  });
  if (path.has_ended()) return end;

  // The solution ends on the way, unless it ends at the settings themselves. Go there to learn by how much it
  // is missed; one that is found there by a jump does not count.
  write_params(end);
  const bool jumps = path.reached() < end - 1e-6;
  pass(false, [&](NumericStep& step) {
    if (step.tracker.settle(slots, size_) && jumps && (stuck == nullptr || stuck == &step))
      slots[step.miss] = NAN;
    return true;
  });
  return path.reached();
}

bool Runner::Workspace::follow_relaxation(double start, double& reached) {
  double* slots = slots_.data();
  run::Path path(start, 1, std::min(first_move(0), kBackOff), kShortestRelaxingMove);
  walk(path, true, [&](double stride) {
    instructions_run_ +=
        plan_.instructions.size() + (kPassesPerMove * plan_.relaxation->system.instructions.size());
    double strain = 0;
    const bool followed = pass(true, [&](NumericStep& step) {
      strain = std::max(strain, step.tracker.follow(slots, size_, stride));
      return strain <= 1;
    });
    return followed ? std::max(strain, relaxer_->follow(slots, size_, stride)) : strain;
  });
  reached = path.reached();
  if (!path.has_ended() || relaxer_->is_singular(slots)) return false;
  execute(last_step(), plan_.instructions.size());
  return verdict_.passes(slots, true);
}

// Where the steps still work just before the settings, a finished figure goes on from theirs. So does an
// unfinished one whose steps are merely singular; but if what it holds has run out, it is nearly flat there.
bool Runner::Workspace::relax(double reached) {
  double* slots = slots_.data();
  const Relaxation& relaxation = *plan_.relaxation;
  const bool is_check = cause_.kind == run::Verdict::Cause::Kind::Check;
  const CheckKind kind = is_check ? plan_.checks[cause_.index].kind : CheckKind::Positive;
  bool backs_off = reached >= 1 - kBackOff && (relaxation.determined || kind == CheckKind::Determined);
  // Steps that it does not replace are followed along with it, and so from the defaults.
  each_tracker(true, [&](run::Tracker& /*tracker*/) { backs_off = false; });
  if (backs_off && run_steps(1 - kBackOff) == 1 - kBackOff && verdict_.passes(slots, false)) {
    size_ = verdict_.size(slots);
    relaxer_->start_at(slots, size_);
    if (follow_relaxation(1 - kBackOff, reached)) return true;
    if (relaxation.determined) return false;
  }

  size_ = default_size_;
  each_tracker(true, [](run::Tracker& tracker) { tracker.rewind(); });
  write_params(0);
  pass(true, [&](NumericStep& step) { return step.tracker.settle(slots, size_); });
  relaxer_->rewind(slots, size_);
  if (follow_relaxation(0, reached)) return true;
  const bool is_firm = is_check && cause_.index < relaxation.first_check + relaxation.firm_checks;
  if (!relaxation.determined && !is_firm) find_own_cause(reached);
  return false;
}

void Runner::Workspace::settle_relaxed(double progress) {
  double* slots = slots_.data();
  write_params(progress);
  pass(true, [&](NumericStep& step) {
    step.tracker.settle(slots, size_);
    return true;
  });
  relaxer_->settle(slots, size_);
  execute(last_step(), plan_.instructions.size());
}

// That what was held has become impossible is no reason to give. The reason is what stopped the relaxation,
// or else what it cannot meet at the settings.
void Runner::Workspace::find_own_cause(double reached) {
  const double* slots = slots_.data();
  if (reached < 1) {
    settle_relaxed(reached);
    if (const std::optional<run::Verdict::Cause> vanishing = verdict_.vanishing(slots)) {
      cause_ = *vanishing;
      return;
    }
    settle_relaxed(1);
  }
  if (verdict_.passes(slots, true)) {
    cause_ = {run::Verdict::Cause::Kind::Jump,
              cause_.kind == run::Verdict::Cause::Kind::Check ? cause_.index : SIZE_MAX};
  } else if (const run::Verdict::Cause own = verdict_.cause(slots, true);
             own.kind != run::Verdict::Cause::Kind::Size) {
    cause_ = own;
  }
}

}  // namespace gcs
