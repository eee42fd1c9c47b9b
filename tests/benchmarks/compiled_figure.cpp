#include "tests/benchmarks/compiled_figure.h"

#include "compiler/compiler.h"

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

}  // namespace gcs::bench
