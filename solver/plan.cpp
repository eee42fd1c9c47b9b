#include "solver/plan.h"

#include <algorithm>

namespace gcs {
namespace {

template <class Named>
std::optional<std::size_t> find_named(const std::vector<Named>& items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Named::name);
  if (found == items.end()) return std::nullopt;
  return found - items.begin();
}

}  // namespace

PlanSummary Plan::summary() const {
  PlanSummary summary;
  for (const Step& step : steps) {
    if (step.unknowns == 0) continue;
    summary.explicit_steps += step.step_class == StepClass::Explicit ? 1 : 0;
    summary.algebraic_steps += step.step_class == StepClass::Algebraic ? 1 : 0;
    summary.numeric_steps += step.step_class == StepClass::Numeric ? 1 : 0;
    summary.mdof = std::max(summary.mdof, step.unknowns);
  }
  return summary;
}

std::optional<std::size_t> Plan::find_param(std::string_view name) const { return find_named(params, name); }
std::optional<std::size_t> Plan::find_entity(std::string_view name) const {
  return find_named(entities, name);
}
std::optional<std::size_t> Plan::find_measure(std::string_view name) const {
  return find_named(measures, name);
}

}  // namespace gcs
