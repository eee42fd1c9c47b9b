#include "solver/runner.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "solver/numeric/arithmetic.h"
#include "solver/run/workspace.h"
#include "solver/shape_schema.h"

namespace gcs {

Runner::Workspace::Workspace(const Plan& plan)
    : plan_(plan),
      slots_(plan.initial),
      settings_(plan.params.size()),
      numeric_steps_(plan.systems.size()),
      winding_(plan),
      verdict_(plan),
      origin_settings_(settings_),
      spare_settings_(settings_),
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
        NumericStep{held, run::Tracker(plan.systems[*index]), plan.systems[*index].miss});
  }
  if (plan.relaxation) relaxer_.emplace(*plan.relaxation);
  if (schedule_.has_systems() || relaxer_) calibrate();
  run::Motion::Tools tools{.slots = slots_, .verdict = &verdict_, .relaxer = relaxer_ ? &*relaxer_ : nullptr};
  for (std::optional<NumericStep>& step : numeric_steps_)
    tools.newtons.push_back(step ? &step->tracker.newton() : nullptr);
  motion_.emplace(plan, std::move(tools));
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
  for (std::size_t i = begin; i < end; ++i) numeric::execute(instructions[i], slots);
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
  // A system cannot be followed past the place where a turn that it reads wraps round.
  if (!plan_.laps.empty() && (!plan_.systems.empty() || !build())) return count_turns_from_defaults();
  if (!build()) return false;
  origin_ = Origin::Run;
  origin_settings_ = settings_;
  stalled_ = false;
  return true;
}

bool Runner::Workspace::build() {
  instructions_run_ = 0;
  on_the_way_ = false;
  for (const PlanLap& lap : plan_.laps) slots_[lap.reference] = 0;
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
  if (!was_whole) return build();
  if (!relaxer_) return false;
  if (cause_.kind == run::Verdict::Cause::Kind::Check && cause_.index < plan_.relaxation->first_check) {
    // A length that is positive fails only beside what the steps have thrown far away.
    const Check& check = plan_.checks[cause_.index];
    if (check.kind != CheckKind::Positive || !(slots_[check.slot] > 0)) return false;
  }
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
bool Runner::follow() { return workspace_->follow(); }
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
  const int space = workspace_->plan().space;
  std::size_t next = 0;
  const auto coordinates = [&] {
    Coordinates read{};
    for (int axis = 0; axis < space; ++axis) read[axis] = value(record.slots[next++]);
    return read;
  };
  Shape shape{.kind = record.kind};
  for (const ShapeField field : schema_of(record.kind).fields) {
    // clang-format off
    switch (field) {
      case ShapeField::At:
      case ShapeField::Center:    shape.at = coordinates(); break;
      case ShapeField::Direction:
      case ShapeField::Normal:    shape.direction = coordinates(); break;
      case ShapeField::Radius:    shape.radius = value(record.slots[next++]); break;
      case ShapeField::Start:     shape.start = coordinates(); break;
      case ShapeField::End:       shape.end = coordinates(); break;
      // clang-format on
      case ShapeField::Axes: {
        const auto vector = [](const Coordinates& read) { return Vec3{read[0], read[1], read[2]}; };
        shape.direction = coordinates();
        const Vec3 x = vector(shape.direction);
        const Vec3 y = space == 3 ? vector(coordinates()) : Vec3{-x.y, x.x};
        const Vec3 z = cross(x, y);
        for (std::size_t row = 0; row < 3; ++row) shape.rotation[row] = {x[row], y[row] + 0.0, z[row] + 0.0};
      }
    }
  }
  return shape;
}

}  // namespace gcs
