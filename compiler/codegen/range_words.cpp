
#include "compiler/codegen/plan_words.h"
#include "solver/number_text.h"

namespace gcs::codegen {
namespace {

using Kind = RangeEnd::Kind;

std::string quantity(const Plan& plan, std::size_t param, double value, int digits = 7) {
  const std::string unit = unit_text(plan, plan.params[param].dimension.value_or(std::array{0, 0}));
  return number_text(value, digits) + (unit.empty() ? "" : " ") + unit;
}

}  // namespace

std::string range_in_words(const Plan& plan, std::size_t param, const ParamRange& range) {
  const std::string& name = plan.params[param].name;
  const auto& [value, min, max] = range;
  const std::string low = quantity(plan, param, min.value);
  const std::string high = quantity(plan, param, max.value);
  if (min.kind == Kind::NoBound && max.kind == Kind::NoBound) return name + " at any value";
  if (min.kind == Kind::Bound && max.kind == Kind::Bound && min.value == max.value)
    return name + " = " + low + " only";
  const std::string up_to = max.kind == Kind::NoBound ? "" : (max.included ? " <= " : " < ") + high;
  std::string text = name + up_to;
  if (max.kind == Kind::NoBound) {
    text += (min.included ? " >= " : " > ") + low;
  } else if (min.kind != Kind::NoBound) {
    text = low + (min.included ? " <= " : " < ") + text;
  }
  if (min.kind != Kind::Unknown && max.kind != Kind::Unknown) return text;
  const char* side = min.kind == Kind::Unknown ? "below" : "above";
  return text + ", and perhaps " + (min.kind == max.kind ? "beyond" : side) + ": the search gave up";
}

std::string stop_in_words(const Plan& plan, std::size_t param, const RangeEnd& end) {
  return "At " + plan.params[param].name + " = " + quantity(plan, param, end.failing_value, 10) + ", " +
         end.failure.message + '.';
}

}  // namespace gcs::codegen
