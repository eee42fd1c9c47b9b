// The part of a plan that must run again after some params have changed.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solver/plan.h"

namespace gcs::run {

inline std::span<const Slot> operands_of(const Instruction& instruction) {
  return std::span(instruction.operands).first(info(instruction.op).operands);
}

template <class Visit>
void visit_reads(const EquationSystem& system, Visit visit) {
  for (const EquationSystem::Unknown& unknown : system.unknowns) {
    if (unknown.anchor != kNoSlot) visit(unknown.anchor);
  }
  for (const Instruction& instruction : system.instructions)
    std::ranges::for_each(operands_of(instruction), visit);
  for (const EquationSystem::Equation& equation : system.equations) visit(equation.residual);
}

template <class Visit>
void visit_writes(const EquationSystem& system, Visit visit) {
  for (const EquationSystem::Unknown& unknown : system.unknowns) visit(unknown.slot);
  for (const EquationSystem::Rotor& rotor : system.rotors) std::ranges::for_each(rotor.axes, visit);
  for (const Instruction& instruction : system.instructions) visit(instruction.result);
  visit(system.miss);
}

class Schedule {
 public:
  /// Instructions, and then the system of a step, if any.
  struct Stretch {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::optional<std::uint32_t> step;
  };

  /// The plan must outlive it. It starts out whole. Only the constructor allocates.
  explicit Schedule(const Plan& plan);

  void take_all();
  /// Both are by param. A system is followed from the params' defaults, so if one must run, so must all that
  /// depends on the params that it reads and that are `set`.
  void take_dependents(const std::vector<char>& changed, const std::vector<char>& set);

  std::span<const Stretch> stretches() const { return stretches_; }
  std::size_t instruction_count() const { return instruction_count_; }
  bool has_systems() const { return has_systems_; }
  bool has_param(std::size_t param) const { return params_[param] != 0; }
  /// By slot.
  const std::vector<char>& changes() const { return changes_; }

 private:
  /// Takes what depends on `params_`, or else all.
  void spread(bool all);
  /// Adds the params that the systems read. Returns whether there were any more.
  bool take_params_of_systems(const std::vector<char>& set);

  const Plan* plan_;
  std::vector<char> params_;
  std::vector<char> changes_;
  std::vector<char> needed_;
  std::vector<Stretch> stretches_;
  std::size_t instruction_count_ = 0;
  bool has_systems_ = false;
};

}  // namespace gcs::run
