#include "compiler/codegen/cpp_sections.h"

#include <algorithm>

#include "compiler/codegen/cpp_text.h"
#include "compiler/codegen/plan_words.h"

namespace gcs::codegen::cpp {
namespace {

/// As in solver/numeric/arithmetic.h, operation for operation. `$0` is the first operand.
std::string_view pattern_of(Op op) {
  // clang-format off
  switch (op) {
    case Op::Copy:      return "$0";
    case Op::Negate:    return "-$0";
    case Op::Add:       return "$0 + $1";
    case Op::Subtract:  return "$0 - $1";
    case Op::Multiply:  return "$0 * $1";
    case Op::Divide:    return "$0 / $1";
    case Op::Dot:       return "$0 * $2 + $1 * $3";
    case Op::Cross:     return "$0 * $3 - $1 * $2";
    case Op::Norm:      return "std::sqrt($0 * $0 + $1 * $1)";
    case Op::Power:     return "std::pow($0, $1)";
    case Op::Sqrt:      return "std::sqrt($0)";
    case Op::Abs:       return "std::abs($0)";
    case Op::Min:       return "std::min<double>($0, $1)";
    case Op::Max:       return "std::max<double>($0, $1)";
    case Op::Sin:       return "sine($0, 0)";
    case Op::Cos:       return "sine($0, 1)";
    case Op::Asin:      return "std::asin($0) / kRadiansPerDegree";
    case Op::Acos:      return "std::acos($0) / kRadiansPerDegree";
    case Op::Atan2:     return "std::atan2($0 + 0.0, $1) / kRadiansPerDegree";
    case Op::Select:    return "$0 > 0 ? $1 : $2";
    case Op::Floor:     return "std::floor($0)";
    case Op::Circles:   return "intersect<double>({$0, $1, $2}, {$3, $4, $5}, $6)";
    case Op::Quadratic: return "solve_quadratic<double>($0, $1, $2, $3, $4)";
  }
  // clang-format on
  return {};
}

std::vector<std::string_view> members_of(Op op) {
  if (op == Op::Circles) return {".x", ".y", ".miss"};
  if (op == Op::Quadratic) return {".value", ".miss"};
  return {""};
}

class Writer {
 public:
  Writer(const Plan& plan, std::span<const std::string> params)
      : plan_(plan), titles_(plan.slot_count), needed_(plan.slot_count) {
    for (Slot slot = 0; slot < plan.slot_count; ++slot) {
      const std::string literal = number(slot < plan.initial.size() ? plan.initial[slot] : 0);
      steps_.values.push_back(literal.starts_with('-') ? '(' + literal + ')' : literal);
    }
    for (std::size_t i = 0; i < params.size(); ++i) {
      const PlanParam& param = plan.params[i];
      const std::string member = "params." + params[i];
      const bool derived = param.is_set != kNoSlot;
      steps_.values[param.input] = derived ? member + ".value_or(0.0)" : member;
      if (derived) steps_.values[param.is_set] = '(' + member + " ? 1.0 : 0.0)";
      titles_[param.slot] = param.name + ".value";
    }
    find_titles();
    find_needed();
  }

  Steps write() && {
    std::size_t next = 0;
    std::size_t count = 0;
    for (const Step& step : plan_.steps) {
      std::string code;
      for (; next < step.end; ++next) {
        if (is_needed(plan_.instructions[next])) code += statement(plan_.instructions[next]);
      }
      if (code.empty() && step.unknowns == 0) continue;
      const std::string lead = step.unknowns > 0 ? std::to_string(++count) + ". " : "For ";
      steps_.code += "  " + comment(lead + step.builds + (step.how.empty() ? "" : ": " + step.how));
      for (const std::uint32_t index : step.statements) {
        const PlanStatement& used = plan_.statements[index];
        steps_.code += "  " + comment("  " + std::to_string(used.line) + " | " + text_of(used));
      }
      steps_.code += code + '\n';
    }
    return std::move(steps_);
  }

 private:
  /// Each has two parts, so that none hides a function.
  void find_titles() {
    for (const bool points : {true, false}) {
      for (const PlanEntity& entity : plan_.entities) {
        if ((entity.kind == ShapeKind::Point) != points) continue;
        const std::vector<std::string> fields = slot_names(entity.kind, plan_.space);
        for (std::size_t i = 0; i < fields.size(); ++i) {
          if (titles_[entity.slots[i]].empty()) titles_[entity.slots[i]] = entity.name + '.' + fields[i];
        }
      }
    }
  }

  void find_needed() {
    const auto need = [&](Slot slot) { needed_[slot] = 1; };
    for (const PlanEntity& entity : plan_.entities) std::ranges::for_each(entity.slots, need);
    for (const PlanMeasure& measure : plan_.measures) need(measure.slot);
    for (const Check& check : plan_.checks) need(check.slot);
    for (const Separation& separation : plan_.separations) {
      std::ranges::for_each(separation.start, need);
      std::ranges::for_each(separation.end, need);
    }
    for (std::size_t i = plan_.instructions.size(); i-- > 0;) {
      const Instruction& instruction = plan_.instructions[i];
      if (is_needed(instruction))
        std::for_each_n(instruction.operands.begin(), info(instruction.op).operands, need);
    }
  }

  bool is_needed(const Instruction& instruction) const {
    return std::ranges::count(std::span(needed_).subspan(instruction.result, info(instruction.op).results),
                              1) > 0;
  }

  std::string statement(const Instruction& instruction) {
    std::string expression;
    const std::string_view pattern = pattern_of(instruction.op);
    for (std::size_t at = 0; at < pattern.size(); ++at) {
      if (pattern[at] == '$') {
        expression += steps_.values[instruction.operands[pattern[++at] - '0']];
      } else {
        expression += pattern[at];
      }
    }
    const std::vector<std::string_view> members = members_of(instruction.op);
    std::string title = titles_[instruction.result];
    if (instruction.op == Op::Circles && title.ends_with(".x")) title.replace(title.size() - 1, 1, "at");
    const std::string name = scope_.claim(title.empty() ? 't' + std::to_string(++temporaries_) : title);
    for (std::size_t i = 0; i < members.size(); ++i)
      steps_.values[instruction.result + i] = name + std::string(members[i]);
    return (members.size() > 1 ? "  const auto " : "  const double ") + name + " = " + expression + ";\n";
  }

  const Plan& plan_;
  std::vector<std::string> titles_;  ///< By slot.
  std::vector<char> needed_;
  Scope scope_;
  std::size_t temporaries_ = 0;
  Steps steps_;
};

}  // namespace

Steps steps_of(const Plan& plan, std::span<const std::string> params) { return Writer(plan, params).write(); }

}  // namespace gcs::codegen::cpp
