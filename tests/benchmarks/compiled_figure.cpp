#include "tests/benchmarks/compiled_figure.h"

#include <algorithm>

namespace gcs::bench {

std::optional<Plan> plan_of(const std::string& source) {
  return compiler::compile(Source("figure.gcs", source)).plan;
}

std::vector<Position> positions_of(const Plan& plan, const Runner& solved) {
  std::vector<Position> positions;
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    if (plan.entities[i].name != point_name(positions.size())) continue;
    const Coordinates at = solved.shape(i).at;
    positions.push_back({.x = at[0], .y = at[1]});
  }
  return positions;
}

compiler::Compilation check(const std::string& source) {
  return compiler::compile(Source("figure.gcs", source), {.wants_plan = false});
}

std::vector<std::size_t> conflicting_ties(const compiler::Compilation& checked) {
  if (checked.diagnostics.size() != 1 || checked.status != compiler::Status::Conflict) return {};
  const Diagnostic& conflict = checked.diagnostics.front();
  std::vector<std::size_t> ties;
  for (const ConstraintId id : checked.model.constraints.ids()) {
    const Origin origin = checked.model.origin(checked.model.constraints[id].statement);
    if (origin == conflict.origin || std::ranges::count(conflict.related, origin, &Note::origin) > 0)
      ties.push_back(id.index);
  }
  return ties;
}

}  // namespace gcs::bench
