#include "solver/run/lane_program.h"

#include <algorithm>
#include <span>

#include "solver/run/verdict.h"

namespace gcs::run {
namespace {

using Kind = LaneInstruction::Kind;

std::span<std::uint32_t> operands_of(LaneInstruction& instruction) {
  return std::span(instruction.operands).first(instruction.operand_count);
}
std::span<std::uint32_t> results_of(LaneInstruction& instruction) {
  return std::span(instruction.results).first(instruction.result_count);
}

/// Until registers are given out, operands and results are values, each of which is made once.
class Lowering {
 public:
  Lowering(const Plan& plan, const Batch::Options& options);

  LaneProgram finish();

 private:
  struct Value {
    double constant = 0;
    bool varies = false;
    std::size_t made_by = 0;  ///< How many instructions it takes to have it.
  };

  std::uint32_t add_value(const Value& value) {
    values_.push_back(value);
    return values_.size() - 1;
  }
  void add_instruction(const Instruction& instruction);
  void add_use(Kind kind, std::size_t index, std::span<const Slot> slots);
  void add_uses(const Batch::Options& options);
  void drop_unused();
  void give_registers(LaneProgram& program) const;

  const Plan& plan_;
  std::vector<Value> values_;
  std::vector<std::uint32_t> in_slot_;
  std::vector<LaneInstruction> makers_;
  std::vector<std::pair<std::size_t, LaneInstruction>> uses_;  ///< With how many makers must come first.
  std::vector<LaneInstruction> ordered_;
};

Lowering::Lowering(const Plan& plan, const Batch::Options& options) : plan_(plan) {
  for (Slot slot = 0; slot < plan.slot_count; ++slot)
    in_slot_.push_back(add_value({slot < plan.initial.size() ? plan.initial[slot] : 0}));
  const auto set = [&](std::size_t index, const Value& value) {
    const PlanParam& param = plan.params[index];
    if (param.is_set != kNoSlot) in_slot_[param.is_set] = add_value({1});
    return in_slot_[param.input] = add_value(value);
  };
  for (const auto& [param, value] : options.settings) set(param, {value});
  for (std::uint32_t column = 0; column < options.params.size(); ++column)
    makers_.push_back({.kind = Kind::Input,
                       .result_count = 1,
                       .index = column,
                       .results = {set(options.params[column], {0, true, column + 1})}});
  for (const Instruction& instruction : plan.instructions) add_instruction(instruction);
  add_uses(options);
}

void Lowering::add_instruction(const Instruction& instruction) {
  const OpInfo& op = info(instruction.op);
  LaneInstruction lowered{.op = instruction.op, .operand_count = op.operands, .result_count = op.results};
  for (std::size_t i = 0; i < op.operands; ++i) lowered.operands[i] = in_slot_[instruction.operands[i]];
  const bool varies =
      std::ranges::any_of(operands_of(lowered), [&](std::uint32_t value) { return values_[value].varies; });
  std::array<double, kMaxResults> folded{};
  if (!varies)
    numeric::compute(
        instruction.op, [&](std::size_t i) { return values_[lowered.operands[i]].constant; }, folded.data());
  for (std::size_t i = 0; i < op.results; ++i)
    lowered.results[i] = in_slot_[instruction.result + i] =
        add_value({folded[i], varies, varies ? makers_.size() + 1 : 0});
  if (varies) makers_.push_back(lowered);
}

void Lowering::add_use(Kind kind, std::size_t index, std::span<const Slot> slots) {
  LaneInstruction use{.kind = kind, .index = static_cast<std::uint32_t>(index)};
  std::size_t after = 0;
  for (const Slot slot : slots) {
    use.operands.at(use.operand_count++) = in_slot_[slot];
    after = std::max(after, values_[in_slot_[slot]].made_by);
  }
  uses_.emplace_back(after, use);
}

void Lowering::add_uses(const Batch::Options& options) {
  for (std::size_t column = 0; column < options.outputs.size(); ++column)
    add_use(Kind::Output, column, {&options.outputs[column], 1});
  for (const Check& check : plan_.checks)
    add_use(Kind::Check, static_cast<std::size_t>(check.kind), {&check.slot, 1});
  for (const Separation& separation : plan_.separations) {
    std::vector<Slot> ends = separation.start;
    ends.insert(ends.end(), separation.end.begin(), separation.end.end());
    add_use(Kind::Separate, separation.start.size(), ends);
  }
  const Outline outline = Outline::of(plan_);
  for (const auto& point : outline.points) add_use(Kind::Point, 0, point);
  for (const Slot z : outline.heights) add_use(Kind::Height, 0, {&z, 1});
  for (const Slot radius : outline.radii) add_use(Kind::Radius, 0, {&radius, 1});
}

void Lowering::drop_unused() {
  std::vector<bool> used(values_.size());
  std::ranges::stable_sort(uses_, {}, [](const auto& use) { return use.first; });
  const auto keep = [&](LaneInstruction& instruction) {
    for (const std::uint32_t operand : operands_of(instruction)) used[operand] = true;
    ordered_.push_back(instruction);
  };
  for (std::size_t made = makers_.size() + 1; made-- > 0;) {
    for (; !uses_.empty() && uses_.back().first == made; uses_.pop_back()) keep(uses_.back().second);
    if (made > 0 && std::ranges::any_of(results_of(makers_[made - 1]),
                                        [&](std::uint32_t value) -> bool { return used[value]; }))
      keep(makers_[made - 1]);
  }
  std::ranges::reverse(ordered_);
}

// A constant is spread over the lanes just before its first use. No result shares a register with its
// operands.
void Lowering::give_registers(LaneProgram& program) const {
  constexpr std::uint32_t kNone = UINT32_MAX;
  std::vector<std::size_t> last_use(values_.size());
  for (std::size_t at = 0; at < ordered_.size(); ++at) {
    for (std::size_t i = 0; i < ordered_[at].operand_count; ++i) last_use[ordered_[at].operands[i]] = at;
  }
  std::vector<std::uint32_t> registers(values_.size(), kNone);
  std::vector<std::uint32_t> free;
  const auto take = [&](std::uint32_t value) {
    if (free.empty()) free.push_back(program.register_count++);
    registers[value] = free.back();
    free.pop_back();
    return registers[value];
  };
  for (std::size_t at = 0; at < ordered_.size(); ++at) {
    LaneInstruction original = ordered_[at];
    LaneInstruction instruction = original;
    for (std::uint32_t& operand : operands_of(instruction)) {
      if (registers[operand] == kNone)
        program.instructions.push_back({.kind = Kind::Constant,
                                        .result_count = 1,
                                        .constant = values_[operand].constant,
                                        .results = {take(operand)}});
      operand = registers[operand];
    }
    for (std::uint32_t& result : results_of(instruction)) result = take(result);
    program.instructions.push_back(instruction);
    for (const auto values : {operands_of(original), results_of(original)}) {
      for (const std::uint32_t value : values) {
        if (last_use[value] <= at && registers[value] != kNone)
          free.push_back(std::exchange(registers[value], kNone));
      }
    }
  }
}

LaneProgram Lowering::finish() {
  drop_unused();
  LaneProgram program;
  give_registers(program);
  return program;
}

}  // namespace

LaneProgram lower(const Plan& plan, const Batch::Options& options) {
  return Lowering(plan, options).finish();
}

}  // namespace gcs::run
