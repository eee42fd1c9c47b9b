#include "tests/benchmarks/compiled_figure.h"

#include <algorithm>

namespace gcs::bench {

std::optional<Plan> plan_of(const std::string& source) { return compile(Source("figure.gcs", source)).plan; }

std::vector<Position> positions_of(const Plan& plan, const Runner& solved) {
  std::vector<Position> positions;
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    if (plan.entities[i].name != point_name(positions.size())) continue;
    const Coordinates at = solved.shape(i).at;
    positions.push_back({.x = at[0], .y = at[1]});
  }
  return positions;
}

Compilation check(const std::string& source) {
  return compile(Source("figure.gcs", source), {.wants_plan = false});
}

std::vector<std::size_t> conflicting_ties(const Compilation& checked) {
  if (checked.diagnostics.size() != 1 || checked.status != Status::Conflict) return {};
  const Diagnostic& conflict = checked.diagnostics.front();
  std::vector<std::size_t> ties;
  for (const ConstraintId id : checked.model.constraints.ids()) {
    const SourceRange range = checked.model.statements[checked.model.constraints[id].statement].range;
    if (range == conflict.range || std::ranges::count(conflict.related, range, &Note::range) > 0)
      ties.push_back(id.index);
  }
  return ties;
}

}  // namespace gcs::bench
