#include "solver/runner.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "solver/arithmetic.h"
#include "solver/schedule.h"
#include "solver/tracker.h"
#include "solver/verdict.h"
#include "solver/path.h"
#include "solver/relaxer.h"
#include "solver/winding.h"

namespace gcs {
namespace {

// Fractions of the path from the params' defaults to their settings.
constexpr double kShortestMove = 1e-9;
constexpr double kShortestRelaxingMove = 1e-8;
/// So far before a place where only the steps are singular, they are precise again.
constexpr double kBackOff = 1e-3;

}  // namespace

class Runner::Workspace {
 public:
  explicit Workspace(const Plan& plan);

  const Plan& plan() const { return plan_; }
  double value(Slot slot) const { return slots_[slot]; }
  void set(std::size_t param, std::optional<double> value) { settings_.at(param) = value; }
  void forget() { reusable_ = false; }
  std::size_t instructions_run() const { return instructions_run_; }
  bool run();
  bool relaxed() const { return relaxed_; }
  Failure failure() const { return verdict_.failure(cause_); }

 private:
  /// A step that has a system.
  struct NumericStep {
    bool held;  ///< Whether the relaxation replaces it.
    Tracker tracker;
    Slot miss;
  };

  /// Null if the stretch has none.
  NumericStep* numeric_step(const Schedule::Stretch& stretch) {
    return stretch.step ? &*numeric_steps_[*plan_.steps[*stretch.step].system] : nullptr;
  }
  /// Where its instructions begin.
  std::uint32_t last_step() const { return plan_.steps.size() < 2 ? 0 : plan_.steps[plan_.steps.size() - 2].end; }
  void write_params(double progress);
  void execute(std::size_t begin, std::size_t end);
  /// Runs the schedule, and calls `solve` on each system in its place. Stops where that returns false.
  template <class Solve>
  bool pass(bool relaxed, Solve solve);
  template <class Action>
  void each_tracker(bool relaxed, Action action);
  /// The whole path if no other root can come near on it, and else a short move that shows its direction.
  double first_move(double firmness) const;
  /// Goes along the path. `try_move` solves what is followed for the params in the slots, and returns the
  /// strain.
  template <class TryMove>
  void walk(Path& path, bool relaxed, TryMove try_move);
  /// Takes the steps up to `end` along the path, and returns how far their systems could be followed.
  double run_steps(double end);
  /// Builds the figure by the relaxation, after steps that came as far as `reached` and have failed.
  bool relax(double reached);
  /// Solves the relaxation at a place on the path, whichever solution that leads to, and takes the last step.
  void settle_relaxed(double progress);
  /// After the relaxation has come as far as `reached`, and has failed too.
  void find_own_cause(double reached);

  /// Narrows the schedule to what the changed params reach. Returns false if none has changed.
  bool reschedule();

  const Plan& plan_;
  std::vector<double> slots_;
  std::vector<double> defaults_;
  std::vector<std::optional<double>> settings_;
  std::vector<std::optional<NumericStep>> numeric_steps_;  ///< By system.
  std::optional<Relaxer> relaxer_;
  Winding winding_;
  Verdict verdict_;
  Verdict::Cause cause_;
  double default_size_ = 1;
  double size_ = 1;  ///< The figure's, as far as the path has come.

  Schedule schedule_;
  /// Whether the slots hold what the steps give for `last_settings_`.
  bool reusable_ = false;
  bool passed_ = false;
  bool relaxed_ = false;
  std::size_t instructions_run_ = 0;
  std::vector<std::optional<double>> last_settings_;
  // By param.
  std::vector<char> changed_;
  std::vector<char> set_;
  std::vector<char> scheduled_;  ///< What the schedule was made for; empty if it is whole.
};

Runner::Workspace::Workspace(const Plan& plan)
    : plan_(plan),
      slots_(plan.initial),
      settings_(plan.params.size()),
      numeric_steps_(plan.systems.size()),
      winding_(plan),
      verdict_(plan),
      schedule_(plan),
      last_settings_(settings_),
      changed_(settings_.size()),
      set_(settings_.size()) {
  slots_.resize(plan.slot_count);
  scheduled_.reserve(2 * settings_.size());
  for (const PlanParam& param : plan.params) defaults_.push_back(slots_[param.input]);
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    const std::optional<std::uint32_t> index = plan.steps[i].system;
    if (!index) continue;
    const bool held = plan.relaxation && i >= plan.relaxation->first_step;
    numeric_steps_[*index].emplace(
        NumericStep{held, Tracker(plan.systems[*index]), plan.systems[*index].miss});
  }
  if (plan.relaxation) relaxer_.emplace(*plan.relaxation);
  if (!schedule_.has_systems() && !relaxer_) return;

  pass(false, [&](NumericStep& step) {
    step.tracker.calibrate(slots_.data());
    return true;
  });
  default_size_ = verdict_.size(slots_.data());
  if (relaxer_) relaxer_->calibrate(slots_.data());
}

void Runner::Workspace::write_params(double progress) {
  for (std::size_t i = 0; i < settings_.size(); ++i) {
    if (!schedule_.has_param(i)) continue;
    const PlanParam& param = plan_.params[i];
    const double target = settings_[i].value_or(defaults_[i]);
    slots_[param.input] = progress == 1 ? target : std::lerp(defaults_[i], target, progress);
    if (param.is_set != kNoSlot) slots_[param.is_set] = settings_[i] ? 1 : 0;
  }
}

void Runner::Workspace::execute(std::size_t begin, std::size_t end) {
  const Instruction* instructions = plan_.instructions.data();
  double* slots = slots_.data();
  for (std::size_t i = begin; i < end; ++i) arithmetic::execute(instructions[i], slots);
}

// The relaxation goes with a whole schedule, and leaves the last step for when it has been solved.
template <class Solve>
bool Runner::Workspace::pass(bool relaxed, Solve solve) {
  const std::uint32_t end = relaxed ? last_step() : UINT32_MAX;
  for (const Schedule::Stretch& stretch : schedule_.stretches()) {
    execute(stretch.begin, std::min(stretch.end, end));
    NumericStep* step = numeric_step(stretch);
    if (step != nullptr && !(relaxed && step->held) && !solve(*step)) return false;
  }
  return true;
}

template <class Action>
void Runner::Workspace::each_tracker(bool relaxed, Action action) {
  for (const Schedule::Stretch& stretch : schedule_.stretches()) {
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
    const double natural = angle != 0 ? 1 / arithmetic::kRadiansPerDegree : length == 1 ? default_size_ : 1;
    const double scale = std::clamp(std::abs(defaults_[i]), 1e-3 * natural, natural);
    change = std::max(change, std::abs(*settings_[i] - defaults_[i]) / scale);
  }
  if (!(change > 0.25 * firmness)) return 1;
  return std::clamp(0.02 * std::max(firmness, 0.05) / change, 1e-7, 0.1);
}

template <class TryMove>
void Runner::Workspace::walk(Path& path, bool relaxed, TryMove try_move) {
  double* slots = slots_.data();
  write_params(path.reached());
  winding_.measure(slots);
  winding_.accept(slots);
  while (path.goes_on()) {
    write_params(path.next());
    if (path.limit_turn(winding_.measure(slots)) || !path.take(try_move(path.stride())) || path.has_ended())
      continue;
    winding_.accept(slots);
    each_tracker(relaxed, [&](Tracker& tracker) { tracker.accept(slots); });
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
    for (const Schedule::Stretch& stretch : schedule_.stretches()) execute(stretch.begin, stretch.end);
    return end;
  }
  double firmness = 1;
  each_tracker(false, [&](Tracker& tracker) {
    tracker.rewind();
    firmness = std::min(firmness, tracker.firmness());
  });
  size_ = default_size_;
  const NumericStep* stuck = nullptr;
  Path path(0, end, first_move(firmness), kShortestMove);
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

// Where the steps still work just before the settings, the figure goes on from theirs.
bool Runner::Workspace::relax(double reached) {
  double* slots = slots_.data();
  const Relaxation& relaxation = *plan_.relaxation;
  double start = 1 - kBackOff;
  // Steps that it does not replace are followed along with it, and so from the defaults.
  bool shares_path = false;
  each_tracker(true, [&](Tracker& /*tracker*/) { shares_path = true; });
  if (!shares_path && reached >= start && run_steps(start) == start && verdict_.passes(slots, false)) {
    size_ = verdict_.size(slots);
    relaxer_->start_at(slots);
  } else {
    start = 0;
    size_ = default_size_;
    each_tracker(true, [](Tracker& tracker) { tracker.rewind(); });
    write_params(0);
    pass(true, [&](NumericStep& step) { return step.tracker.settle(slots, size_); });
    relaxer_->rewind(slots);
  }

  Path path(start, 1, std::min(first_move(0), kBackOff), kShortestRelaxingMove);
  walk(path, true, [&](double stride) {
    double strain = 0;
    const bool followed = pass(true, [&](NumericStep& step) {
      strain = std::max(strain, step.tracker.follow(slots, size_, stride));
      return strain <= 1;
    });
    return followed ? std::max(strain, relaxer_->follow(slots, size_, stride)) : strain;
  });
  const bool steps_tell = relaxation.determined ||
                          (cause_.kind == Verdict::Cause::Kind::Check &&
                           cause_.index < relaxation.first_check + relaxation.firm_checks);
  if (path.has_ended()) {
    const bool singular = relaxer_->is_singular(slots);
    execute(last_step(), plan_.instructions.size());
    if (!singular && verdict_.passes(slots, true)) return true;
  }
  if (!steps_tell) find_own_cause(path.reached());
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

// That what was held has become impossible is no reason to give. The reason is what stopped the relaxation, or
// else what it cannot meet at the settings.
void Runner::Workspace::find_own_cause(double reached) {
  const double* slots = slots_.data();
  if (reached < 1) {
    settle_relaxed(reached);
    if (const std::optional<Verdict::Cause> vanishing = verdict_.vanishing(slots)) {
      cause_ = *vanishing;
      return;
    }
    settle_relaxed(1);
  }
  if (verdict_.passes(slots, true)) {
    cause_ = {Verdict::Cause::Kind::Jump, cause_.kind == Verdict::Cause::Kind::Check ? cause_.index : SIZE_MAX};
  } else if (const Verdict::Cause own = verdict_.cause(slots, true); own.kind != Verdict::Cause::Kind::Size) {
    cause_ = own;
  }
}

bool Runner::Workspace::reschedule() {
  const bool reusable = std::exchange(reusable_, true);
  for (std::size_t i = 0; i < settings_.size(); ++i) {
    changed_[i] = settings_[i] != last_settings_[i] ? 1 : 0;
    set_[i] = settings_[i] ? 1 : 0;
  }
  last_settings_ = settings_;
  if (!reusable) {
    if (!scheduled_.empty()) schedule_.take_all();
    scheduled_.clear();
    return true;
  }
  if (std::ranges::count(changed_, 1) == 0) return false;
  const std::span made_for(scheduled_);
  if (!made_for.empty() && std::ranges::equal(changed_, made_for.first(changed_.size())) &&
      std::ranges::equal(set_, made_for.last(set_.size())))
    return true;
  scheduled_ = changed_;
  scheduled_.insert(scheduled_.end(), set_.begin(), set_.end());
  schedule_.take_dependents(changed_, set_);
  verdict_.narrow(slots_.data(), schedule_.changes());
  return true;
}

bool Runner::Workspace::run() {
  instructions_run_ = 0;
  if (!reschedule()) return passed_;
  instructions_run_ = schedule_.instruction_count();
  relaxed_ = false;
  const double reached = run_steps(1);
  passed_ =
      (!scheduled_.empty() && verdict_.still_passes(slots_.data())) || verdict_.passes(slots_.data(), false);
  if (passed_) return true;
  cause_ = verdict_.cause(slots_.data(), false);
  if (plan_.systems.empty() && !relaxer_) return false;

  // What a system that has lost its root leaves behind, or the relaxation, cannot be built on.
  const bool was_whole = scheduled_.empty();
  reusable_ = false;
  if (!was_whole) return run();
  if (!relaxer_ || (cause_.kind == Verdict::Cause::Kind::Check && cause_.index < plan_.relaxation->first_check))
    return false;
  relaxed_ = relax(reached);
  return relaxed_;
}

Runner::Runner(const Plan& plan) : workspace_(std::make_unique<Workspace>(plan)) {}
Runner::Runner(Runner&&) noexcept = default;
Runner& Runner::operator=(Runner&&) noexcept = default;
Runner::~Runner() = default;

void Runner::set(std::size_t param, double value) { workspace_->set(param, value); }
void Runner::reset(std::size_t param) { workspace_->set(param, std::nullopt); }
void Runner::forget() { workspace_->forget(); }

std::size_t Runner::instructions_run() const { return workspace_->instructions_run(); }

bool Runner::run() { return workspace_->run(); }
bool Runner::relaxed() const { return workspace_->relaxed(); }
Failure Runner::failure() const { return workspace_->failure(); }

// Adding 0 turns -0 into 0.
double Runner::value(Slot slot) const { return workspace_->value(slot) + 0.0; }
double Runner::param(std::size_t param) const { return value(workspace_->plan().params.at(param).slot); }
double Runner::measure(std::size_t measure) const {
  return value(workspace_->plan().measures.at(measure).slot);
}

Shape Runner::shape(std::size_t entity) const {
  const PlanEntity& record = workspace_->plan().entities.at(entity);
  std::size_t next = 0;
  const auto coordinates = [&] {
    Coordinates read{};
    for (int axis = 0; axis < workspace_->plan().space; ++axis) read[axis] = value(record.slots[next++]);
    return read;
  };
  Shape shape{.kind = record.kind};
  if (record.kind != ShapeKind::Segment) shape.at = coordinates();
  if (is_endless(record.kind) || record.kind == ShapeKind::Body) shape.direction = coordinates();
  if (has_radius(record.kind)) shape.radius = value(record.slots[next++]);
  if (record.kind == ShapeKind::Body) {
    const auto vector = [](const Coordinates& read) { return Vec3{read[0], read[1], read[2]}; };
    const Vec3 x = vector(shape.direction);
    const Vec3 y = next < record.slots.size() ? vector(coordinates()) : Vec3{-x.y, x.x};
    const Vec3 z = cross(x, y);
    for (std::size_t row = 0; row < 3; ++row) shape.rotation[row] = {x[row], y[row] + 0.0, z[row] + 0.0};
  }
  if (record.kind == ShapeKind::Segment || record.kind == ShapeKind::Arc) {
    shape.start = coordinates();
    shape.end = coordinates();
  }
  return shape;
}

}  // namespace gcs
