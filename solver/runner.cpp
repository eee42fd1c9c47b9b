#include "solver/runner.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "solver/arithmetic.h"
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
  bool run();
  Failure failure() const { return verdict_.failure(slots_.data()); }

 private:
  /// A step that has a system.
  struct NumericStep {
    std::uint32_t end;
    bool held;  ///< Whether the relaxation replaces it.
    Tracker tracker;
    Slot miss;
  };

  void write_params(double progress);
  void execute(std::size_t begin, std::size_t end);
  /// Runs every instruction, and calls `solve` on each system in its place. Stops where that returns false.
  template <class Solve>
  bool pass(bool relaxed, Solve solve);
  void follow_params(bool relaxed);

  const Plan& plan_;
  std::vector<double> slots_;
  std::vector<double> defaults_;
  std::vector<std::optional<double>> settings_;
  std::vector<NumericStep> numeric_steps_;
  std::optional<NumericStep> relaxation_;
  Verdict verdict_;
  double default_size_ = 1;
};

Runner::Workspace::Workspace(const Plan& plan)
    : plan_(plan), slots_(plan.initial), settings_(plan.params.size()), verdict_(plan) {
  slots_.resize(plan.slot_count);
  for (const PlanParam& param : plan.params) defaults_.push_back(slots_[param.input]);
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    const Step& step = plan.steps[i];
    if (!step.system) continue;
    const EquationSystem& system = plan.systems[*step.system];
    const bool held = plan.relaxation && i >= plan.relaxation->first_step;
    numeric_steps_.push_back({step.end, held, Tracker(system), system.miss});
  }
  if (plan.relaxation) {
    const std::uint32_t end = plan.steps.size() < 2 ? 0 : plan.steps[plan.steps.size() - 2].end;
    relaxation_.emplace(
        NumericStep{end, false, Tracker(plan.relaxation->system), plan.relaxation->system.miss});
  }
  if (numeric_steps_.empty() && !relaxation_) return;

  pass(false, [&](NumericStep& step) {
    step.tracker.calibrate(slots_.data());
    return true;
  });
  default_size_ = verdict_.size(slots_.data());
  if (relaxation_) relaxation_->tracker.calibrate(slots_.data());
}

void Runner::Workspace::write_params(double progress) {
  for (std::size_t i = 0; i < settings_.size(); ++i) {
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
  std::size_t done = 0;
  const auto reach = [&](NumericStep& step) {
    execute(done, step.end);
    done = step.end;
    return solve(step);
  };
  for (NumericStep& step : numeric_steps_) {
    if (!(relaxed && step.held) && !reach(step)) return false;
  }
  if (relaxed && relaxation_ && !reach(*relaxation_)) return false;
  execute(done, plan_.instructions.size());
  return true;
}

void Runner::Workspace::follow_params(bool relaxed) {
  double* slots = slots_.data();
  const auto each_tracker = [&](auto action) {
    for (NumericStep& step : numeric_steps_) action(step.tracker);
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

bool Runner::Workspace::run() {
  const auto run_holding = [&] {
    if (numeric_steps_.empty()) {
      write_params(1);
      execute(0, plan_.instructions.size());
    } else {
      follow_params(false);
    }
    return verdict_.passes(slots_.data(), false);
  };
  if (run_holding()) return true;
  if (!verdict_.relaxing_may_help(slots_.data())) return false;
  follow_params(true);
  // If this fails too, the steps can say more about it than the iteration.
  return verdict_.passes(slots_.data(), true) || run_holding();
}

Runner::Runner(const Plan& plan) : workspace_(std::make_unique<Workspace>(plan)) {}
Runner::Runner(Runner&&) noexcept = default;
Runner& Runner::operator=(Runner&&) noexcept = default;
Runner::~Runner() = default;

void Runner::set(std::size_t param, double value) { workspace_->set(param, value); }
void Runner::reset(std::size_t param) { workspace_->set(param, std::nullopt); }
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
