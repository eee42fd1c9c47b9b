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

namespace gcs {
namespace {

// The path from the params' defaults to their settings has length 1.
constexpr double kShortestMove = 1e-9;
constexpr double kLongestRelaxingMove = 0.125;
constexpr int kMostMoves = 4000;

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
  Failure failure() const { return verdict_.failure(slots_.data()); }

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
  void write_params(double progress);
  void execute(std::size_t begin, std::size_t end);
  /// Runs the schedule, and calls `solve` on each system in its place. Stops where that returns false.
  template <class Solve>
  bool pass(bool relaxed, Solve solve);
  void follow_params(bool relaxed);
  /// Narrows the schedule to what the changed params reach. Returns false if none has changed.
  bool reschedule();
  void run_schedule();

  const Plan& plan_;
  std::vector<double> slots_;
  std::vector<double> defaults_;
  std::vector<std::optional<double>> settings_;
  std::vector<std::optional<NumericStep>> numeric_steps_;  ///< By system.
  std::optional<NumericStep> relaxation_;
  Verdict verdict_;
  double default_size_ = 1;

  Schedule schedule_;
  /// Whether the slots hold what the steps give for `last_settings_`.
  bool reusable_ = false;
  bool passed_ = false;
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
  if (plan.relaxation)
    relaxation_.emplace(NumericStep{false, Tracker(plan.relaxation->system), plan.relaxation->system.miss});
  if (!schedule_.has_systems() && !relaxation_) return;
  pass(false, [&](NumericStep& step) {
    step.tracker.calibrate(slots_.data());
    return true;
  });
  default_size_ = verdict_.size(slots_.data());
  if (relaxation_) relaxation_->tracker.calibrate(slots_.data());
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

template <class Solve>
bool Runner::Workspace::pass(bool relaxed, Solve solve) {
  // The relaxation goes with a whole schedule, just before the last step.
  const std::uint32_t last_step = !relaxed                 ? UINT32_MAX
                                  : plan_.steps.size() < 2 ? 0
                                                           : plan_.steps[plan_.steps.size() - 2].end;
  for (const Schedule::Stretch& stretch : schedule_.stretches()) {
    execute(stretch.begin, std::min(stretch.end, last_step));
    NumericStep* step = numeric_step(stretch);
    if (step != nullptr && !(relaxed && step->held) && !solve(*step)) return false;
  }
  if (!relaxed) return true;
  if (!solve(*relaxation_)) return false;
  execute(last_step, plan_.instructions.size());
  return true;
}

void Runner::Workspace::follow_params(bool relaxed) {
  double* slots = slots_.data();
  const auto each_tracker = [&](auto action) {
    for (const Schedule::Stretch& stretch : schedule_.stretches()) {
      if (NumericStep* step = numeric_step(stretch)) action(step->tracker);
    }
    if (relaxed && relaxation_) action(relaxation_->tracker);
  };
  each_tracker([](Tracker& tracker) { tracker.rewind(); });

  const double longest = relaxed ? kLongestRelaxingMove : 1;
  const double shortest = relaxed ? longest / 64 : kShortestMove;
  double size = default_size_;
  double progress = 0;
  double move = longest;
  double last_move = 1;
  const NumericStep* stuck = nullptr;
  for (int count = 0; count < kMostMoves && move >= shortest; ++count) {
    const double next = std::min(progress + move, 1.0);
    write_params(next);
    double strain = 0;
    const bool followed = pass(relaxed, [&](NumericStep& step) {
      const bool loose = relaxation_ && &step == &*relaxation_;
      if (loose) return step.tracker.settle(slots, size);
      strain = std::max(strain, step.tracker.follow(slots, size, (next - progress) / last_move));
      if (strain > 1) stuck = &step;
      return strain <= 1;
    });
    if (!followed) {
      move = (next - progress) / std::clamp(1.5 * strain, 3.0, 100.0);
      continue;
    }
    if (next == 1) return;
    each_tracker([&](Tracker& tracker) { tracker.accept(slots); });
    if (const double reached = verdict_.size(slots); std::isfinite(reached)) size = reached;
    last_move = next - progress;
    progress = next;
    // A linear prediction is off by the square of the move.
    move = std::min(move * (relaxed ? 2 : std::clamp(0.7 / std::sqrt(strain), 1.0, 1000.0)), longest);
  }

  // The solution ends on the way, unless it ends at the settings themselves. Go there to learn by how much it
  // is missed; one that is found there by a jump does not count.
  write_params(1);
  pass(relaxed, [&](NumericStep& step) {
    if (step.tracker.settle(slots, size) && &step == stuck && progress < 1 - 1e-6) slots[step.miss] = NAN;
    return true;
  });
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

void Runner::Workspace::run_schedule() {
  instructions_run_ = schedule_.instruction_count();
  if (schedule_.has_systems()) return follow_params(false);
  write_params(1);
  for (const Schedule::Stretch& stretch : schedule_.stretches()) execute(stretch.begin, stretch.end);
}

bool Runner::Workspace::run() {
  instructions_run_ = 0;
  if (!reschedule()) return passed_;
  run_schedule();
  passed_ =
      (!scheduled_.empty() && verdict_.still_passes(slots_.data())) || verdict_.passes(slots_.data(), false);
  if (passed_ || (plan_.systems.empty() && !plan_.relaxation)) return passed_;

  // What a system that has lost its root leaves behind, or the relaxation, cannot be built on.
  const bool was_whole = scheduled_.empty();
  reusable_ = false;
  if (!was_whole) return run();
  if (!verdict_.relaxing_may_help(slots_.data())) return false;
  follow_params(true);
  if (verdict_.passes(slots_.data(), true)) return true;
  // The steps can say more about the failure than the iteration.
  run_schedule();
  return false;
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
