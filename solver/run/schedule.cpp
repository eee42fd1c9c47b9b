#include "solver/run/schedule.h"

namespace gcs::run {
namespace {

/// Systems that share params in a longer chain than this all run.
constexpr int kMostRounds = 3;

}  // namespace

Schedule::Schedule(const Plan& plan)
    : plan_(&plan),
      params_(plan.params.size()),
      changes_(plan.slot_count),
      needed_(plan.systems.empty() ? 0 : plan.slot_count) {
  stretches_.reserve((plan.instructions.size() / 2) + plan.steps.size() + 1);
  take_all();
}

void Schedule::spread(bool all) {
  std::ranges::fill(changes_, all ? 1 : 0);
  for (std::size_t i = 0; i < params_.size(); ++i) {
    for (const Slot slot : {plan_->params[i].input, plan_->params[i].is_set}) {
      if (slot != kNoSlot && params_[i] != 0) changes_[slot] = 1;
    }
  }
  stretches_.clear();
  instruction_count_ = 0;
  has_systems_ = false;
  const auto stretch_to = [&](std::uint32_t at) -> Stretch& {
    if (stretches_.empty() || stretches_.back().end != at || stretches_.back().step)
      stretches_.push_back({at, at});
    return stretches_.back();
  };
  std::uint32_t next = 0;
  for (std::uint32_t index = 0; index < plan_->steps.size(); ++index) {
    const Step& step = plan_->steps[index];
    for (; next < step.end; ++next) {
      const Instruction& instruction = plan_->instructions[next];
      if (!all &&
          std::ranges::none_of(operands_of(instruction), [&](Slot slot) { return changes_[slot] != 0; }))
        continue;
      std::fill_n(changes_.begin() + instruction.result, info(instruction.op).results, 1);
      ++stretch_to(next).end;
      ++instruction_count_;
    }
    if (!step.system) continue;
    bool must_run = all;
    if (!all) visit_reads(plan_->systems[*step.system], [&](Slot slot) { must_run |= changes_[slot] != 0; });
    if (!must_run) continue;
    visit_writes(plan_->systems[*step.system], [&](Slot slot) { changes_[slot] = 1; });
    stretch_to(next).step = index;
    has_systems_ = true;
  }
}

bool Schedule::take_params_of_systems(const std::vector<char>& set) {
  std::ranges::fill(needed_, 0);
  const auto need = [&](Slot slot) { needed_[slot] = 1; };
  for (std::size_t index = plan_->steps.size(); index-- > 0;) {
    const Step& step = plan_->steps[index];
    if (step.system) {
      const EquationSystem& system = plan_->systems[*step.system];
      bool is_needed = changes_[system.miss] != 0;
      visit_writes(system, [&](Slot slot) { is_needed |= needed_[slot] != 0; });
      if (is_needed) visit_reads(system, need);
    }
    for (std::uint32_t at = step.end; at-- > (index > 0 ? plan_->steps[index - 1].end : 0);) {
      const Instruction& instruction = plan_->instructions[at];
      if (std::ranges::count(std::span(needed_).subspan(instruction.result, info(instruction.op).results),
                             1) > 0)
        std::ranges::for_each(operands_of(instruction), need);
    }
  }
  bool grew = false;
  for (std::size_t i = 0; i < params_.size(); ++i) {
    if (params_[i] != 0 || set[i] == 0 || needed_[plan_->params[i].input] == 0) continue;
    params_[i] = 1;
    grew = true;
  }
  return grew;
}

void Schedule::take_all() {
  std::ranges::fill(params_, 1);
  spread(true);
}

void Schedule::take_dependents(const std::vector<char>& changed, const std::vector<char>& set) {
  params_ = changed;
  for (int round = 0; round < kMostRounds; ++round) {
    spread(false);
    if (!has_systems_ || !take_params_of_systems(set)) return;
  }
  take_all();
}

}  // namespace gcs::run
