#include "solver/run/winding.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <span>

#include "solver/numeric/arithmetic.h"
#include "solver/run/schedule.h"

namespace gcs::run {
namespace {

template <class Visit>
void each_system(const Plan& plan, Visit visit) {
  std::ranges::for_each(plan.systems, visit);
  if (plan.relaxation) visit(plan.relaxation->system);
}

std::span<char> results_of(const Instruction& instruction, std::vector<char>& flags) {
  return std::span(flags).subspan(instruction.result, info(instruction.op).results);
}

/// Calls `take` on the instructions that the marked slots depend on, the last first.
template <class Take>
void trace_back(const Plan& plan, std::vector<char>& marked, Take take) {
  for (std::size_t i = plan.instructions.size(); i-- > 0;) {
    const Instruction& instruction = plan.instructions[i];
    if (std::ranges::count(results_of(instruction, marked), 1) == 0) continue;
    for (const Slot slot : operands_of(instruction)) marked[slot] = 1;
    take(instruction);
  }
}

}  // namespace

std::vector<char> find_built(const Plan& plan) {
  std::vector<char> built(plan.slot_count);
  each_system(
      plan, [&](const EquationSystem& system) { visit_writes(system, [&](Slot slot) { built[slot] = 1; }); });
  for (const Instruction& instruction : plan.instructions) {
    if (instruction.op == Op::Atan2 ||
        std::ranges::any_of(operands_of(instruction), [&](Slot slot) { return built[slot] != 0; }))
      std::ranges::fill(results_of(instruction, built), 1);
  }
  return built;
}

Winding::Winding(const Plan& plan) {
  if (plan.systems.empty() && !plan.relaxation) return;
  const std::vector<char> built = find_built(plan);
  std::vector<char> read(plan.slot_count);
  each_system(plan,
              [&](const EquationSystem& system) { visit_reads(system, [&](Slot slot) { read[slot] = 1; }); });
  std::vector<char> needed(plan.slot_count);
  trace_back(plan, read, [&](const Instruction& instruction) {
    const Slot angle = instruction.operands[0];
    if ((instruction.op != Op::Sin && instruction.op != Op::Cos) || built[angle] != 0 || needed[angle] != 0)
      return;
    needed[angle] = 1;
    angles_.push_back({angle});
  });
  trace_back(plan, needed, [&](const Instruction& instruction) { instructions_.push_back(instruction); });
  std::ranges::reverse(instructions_);
}

double Winding::measure(double* slots) const {
  for (const Instruction& instruction : instructions_) numeric::execute(instruction, slots);
  double most = 0;
  for (const auto& [slot, last] : angles_) most = std::max(most, std::abs(slots[slot] - last));
  return most;
}

void Winding::accept(const double* slots) {
  for (Angle& angle : angles_) angle.last = slots[angle.slot];
}

}  // namespace gcs::run
