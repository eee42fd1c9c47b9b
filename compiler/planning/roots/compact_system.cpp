#include "compiler/planning/roots/compact_system.h"

#include <llvm/ADT/DenseMap.h>

#include <algorithm>
#include <span>

namespace gcs::planning::roots {

CompactSystem::CompactSystem(const EquationSystem& original, const double* original_values)
    : unknowns(original.unknowns), rotors(original.rotors) {
  llvm::DenseMap<Slot, Slot> slots;
  const auto renumber = [&](Slot& slot, bool is_variable) {
    const auto [found, is_new] = slots.try_emplace(slot, values.size());
    if (is_new) {
      values.push_back(original_values[slot]);
      varies.push_back(is_variable);
    }
    slot = found->second;
  };
  for (EquationSystem::Unknown& unknown : unknowns) renumber(unknown.slot, true);
  for (EquationSystem::Rotor& rotor : rotors) {
    for (Slot& slot : rotor.axes) renumber(slot, true);
  }
  for (Instruction instruction : original.instructions) {
    if (slots.count(instruction.result) != 0) continue;
    const std::span operands = std::span(instruction.operands).first(info(instruction.op).operands);
    for (Slot& slot : operands) renumber(slot, false);
    const bool depends = std::ranges::any_of(operands, [&](Slot slot) -> bool { return varies[slot]; });
    renumber(instruction.result, depends);
    if (depends) instructions.push_back(instruction);
  }
  for (const EquationSystem::Equation& equation : original.equations)
    renumber(residuals.emplace_back(equation.residual), false);
  for (EquationSystem::Unknown& unknown : unknowns) {
    if (unknown.anchor != kNoSlot) renumber(unknown.anchor, false);
  }
}

std::vector<double> CompactSystem::key() const {
  std::vector<double> key{static_cast<double>(unknowns.size()), static_cast<double>(rotors.size()),
                          static_cast<double>(residuals.size()), static_cast<double>(instructions.size())};
  for (const EquationSystem::Rotor& rotor : rotors)
    key.insert(key.end(), {static_cast<double>(rotor.first), static_cast<double>(rotor.count)});
  key.insert(key.end(), residuals.begin(), residuals.end());
  for (const Instruction& instruction : instructions) {
    key.push_back(static_cast<double>(instruction.op));
    key.insert(key.end(), instruction.operands.begin(),
               instruction.operands.begin() + info(instruction.op).operands);
  }
  for (Slot slot = 0; slot < values.size(); ++slot) {
    if (!varies[slot]) key.push_back(values[slot]);
  }
  return key;
}

}  // namespace gcs::planning::roots
