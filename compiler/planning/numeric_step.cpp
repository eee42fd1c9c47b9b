#include "compiler/planning/numeric_step.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/elimination.h"

namespace gcs::planning {
namespace {

bool is_singular(const EquationSystem& system, double* values) {
  return !graph::Elimination(graph::jacobian_of(system, values), {}, {}).free_columns().empty();
}

/// The one at which the equations are least off comes first.
std::vector<std::size_t> ranked_starts(NumericSystem& iterated, double* values) {
  if (iterated.start_count == 1) return {0};
  numeric::Linearization linearization(iterated.system);
  std::vector<std::size_t> starts;
  std::vector<double> costs;
  for (std::size_t start = 0; start < iterated.start_count; ++start) {
    iterated.load(start, 0, 0);
    const double cost = linearization.evaluate(values);
    starts.push_back(start);
    costs.push_back(std::isnan(cost) ? HUGE_VAL : cost);
  }
  std::ranges::stable_sort(starts, {}, [&](std::size_t start) { return costs[start]; });
  return starts;
}

/// Leaves the unknowns at the root that comes after `skipped` others. When the starts are used up, the best
/// one is shaken harder and harder.
bool find_root(const ConstraintGraph& graph, NumericSystem& iterated, std::size_t skipped,
               bool accept_singular) {
  double* values = graph.formulas->values().data();
  const std::vector<std::size_t> starts = ranked_starts(iterated, values);
  numeric::Newton newton(iterated.system);
  std::vector<std::vector<double>> found;
  for (std::size_t trial = 0; trial < starts.size() + (iterated.shaken_count * (1 + skipped)); ++trial) {
    trial < starts.size()
        ? iterated.load(starts[trial], 0, trial)
        : iterated.load(starts[0], std::min(1.5, 0.02 * std::exp2(trial - starts.size())), trial);
    if (!iterated.iterate(newton)) continue;
    if (!accept_singular && is_singular(iterated.system, values)) return false;
    std::vector<double> root = iterated.fingerprint();
    const auto is_near = [&](double a, double b) { return std::abs(a - b) <= 1e-5 * graph.sketch.size; };
    if (std::ranges::any_of(found,
                            [&](const auto& other) { return std::ranges::equal(root, other, is_near); }))
      continue;
    if (found.size() == skipped) return true;
    found.push_back(std::move(root));
  }
  return false;
}

}  // namespace

bool add_numeric_step(Construction& construction, ClosedForms& forms, const ResidualSet& set,
                      bool accept_singular) {
  const ConstraintGraph& graph = construction.graph;
  const std::unique_ptr<NumericSystem> iterated = forms.numeric_system(set);
  const graph::Choice choice{graph::Choice::Kind::Iteration, set.block.variables[0].index, 0,
                             construction.scope};
  if (!find_root(graph, *iterated, construction.departures.alternative(choice), accept_singular))
    return false;

  BuildStep step{.step_class = StepClass::Numeric, .cause = construction.causes.of(choice, iterated->cause)};
  for (const VariableId id : set.block.variables) {
    const EntityId entity = graph.variables[id].entity;
    if (step.entities.empty() || step.entities.back() != entity) step.entities.push_back(entity);
  }
  step.why = is_singular(iterated->system, graph.formulas->values().data())
                 ? "its root is a double one, which no closed form can tell from its neighbours"
                 : iterated->why();
  iterated->commit(std::move(step), iterated->has_angle ? kNoMeeting : "");
  return true;
}

}  // namespace gcs::planning
