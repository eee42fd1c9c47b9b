#include "compiler/codegen/emission.h"

#include <algorithm>

namespace gcs::codegen {
namespace {

template <class Visit>
void visit_slots(std::vector<Instruction>& instructions, Visit visit) {
  for (Instruction& instruction : instructions) {
    std::for_each_n(instruction.operands.begin(), info(instruction.op).operands, visit);
    visit(instruction.result);
  }
}

template <class Visit>
void visit_slots(EquationSystem& system, Visit visit) {
  for (EquationSystem::Unknown& unknown : system.unknowns) {
    visit(unknown.slot);
    visit(unknown.anchor);
  }
  for (EquationSystem::Rotor& rotor : system.rotors) std::ranges::for_each(rotor.axes, visit);
  visit_slots(system.instructions, visit);
  for (EquationSystem::Equation& equation : system.equations) visit(equation.residual);
  visit(system.miss);
}

template <class Visit>
void visit_slots(Plan& plan, Visit visit) {
  for (PlanParam& param : plan.params) {
    for (Slot* slot : {&param.input, &param.is_set, &param.slot}) visit(*slot);
  }
  visit_slots(plan.instructions, visit);
  for (EquationSystem& system : plan.systems) visit_slots(system, visit);
  if (plan.relaxation) visit_slots(plan.relaxation->system, visit);
  for (PlanEntity& entity : plan.entities) std::ranges::for_each(entity.slots, visit);
  for (PlanHold& hold : plan.holds) visit(hold.slot);
  for (PlanLap& lap : plan.laps) {
    visit(lap.reference);
    visit(lap.value);
  }
  for (PlanMeasure& measure : plan.measures) visit(measure.slot);
  for (PlanDimension& dimension : plan.dimensions) visit(dimension.value);
  for (Check& check : plan.checks) visit(check.slot);
  for (PlanLimit& limit : plan.limits) {
    visit(limit.found);
    visit(limit.bound);
  }
  for (Separation& separation : plan.separations) {
    std::ranges::for_each(separation.start, visit);
    std::ranges::for_each(separation.end, visit);
  }
}

}  // namespace

void order_slots(Plan& plan, const Formulas& formulas) {
  using enum Formulas::Kind;
  std::vector<Slot> renamed(formulas.size(), kNoSlot);
  visit_slots(plan, [&](Slot slot) {
    if (slot == kNoSlot || renamed[slot] != kNoSlot ||
        (formulas.kind(slot) != Constant && formulas.kind(slot) != Input))
      return;
    renamed[slot] = plan.slot_count++;
    plan.initial.push_back(formulas.values()[slot]);
  });
  visit_slots(plan, [&](Slot slot) {
    if (slot == kNoSlot || renamed[slot] != kNoSlot || formulas.kind(slot) != Operation) return;
    for (Slot result = 0; result < info(formulas.instruction(slot).op).results; ++result)
      renamed[slot + result] = plan.slot_count++;
  });
  visit_slots(plan, [&](Slot& slot) {
    if (slot != kNoSlot) slot = renamed[slot];
  });
}

}  // namespace gcs::codegen
