#include "compiler/planning/numeric_step.h"

#include <algorithm>
#include <cmath>

#include "compiler/planning/roots/root_finder.h"

namespace gcs::planning {
namespace {

using roots::is_singular;

/// An ordinal that no algebraic step's choice has.
constexpr std::uint32_t kWholeBlock = UINT32_MAX;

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

void commit(Construction& construction, NumericSystem& iterated, const ResidualSet& set,
            graph::Choice choice) {
  const ConstraintGraph& graph = construction.graph;
  BuildStep step{.step_class = StepClass::Numeric, .cause = construction.causes.of(choice, iterated.cause)};
  for (const VariableId id : set.block.variables) {
    const EntityId entity = graph.variables[id].entity;
    if (step.entities.empty() || step.entities.back() != entity) step.entities.push_back(entity);
  }
  step.why = is_singular(iterated.system, graph.formulas->values().data())
                 ? "its root is a double one, which no closed form can tell from its neighbours"
                 : iterated.why();
  iterated.commit(std::move(step), iterated.has_angle ? kNoMeeting : "");
}

/// The least that an iteration from the present values leaves the equations off by.
double least_miss(const ConstraintGraph& graph, NumericSystem& iterated) {
  numeric::Newton newton(iterated.system);
  iterated.iterate(newton);
  numeric::Linearization linearization(iterated.system);
  linearization.evaluate(graph.formulas->values().data());
  return std::max(linearization.miss(), 1e-7 * graph.sketch.size);
}

bool add_listed_root(Construction& construction, NumericSystem& iterated, const ResidualSet& set,
                     graph::Choice choice, bool accept_singular, roots::RootFinder& finder) {
  const ConstraintGraph& graph = construction.graph;
  double* values = graph.formulas->values().data();
  const std::size_t start = ranked_starts(iterated, values)[0];
  iterated.load(start, 0, 0);
  const auto& [positions, complete] = finder.roots_of(iterated, graph);
  // A fault that depends on an iteration proves nothing, but one that depends on a whole list does.
  if (complete) choice = {graph::Choice::Kind::Polynomial, choice.subject, kWholeBlock, choice.scope};
  const auto wanted =
      static_cast<std::size_t>(construction.decide(choice, static_cast<int>(positions.size())));
  if (wanted < positions.size()) {
    positions[wanted].write(iterated.system, values);
    if (!complete && !accept_singular && is_singular(iterated.system, values)) return false;
    commit(construction, iterated, set, choice);
    return true;
  }
  if (!complete) return false;
  iterated.load(start, 0, 0);
  construction.conditions.push_back(
      {.kind = CheckKind::Meets,
       .term = graph.formulas->constant(positions.empty() ? least_miss(graph, iterated) : NAN),
       .subject = "the figure",
       .cause = iterated.cause,
       .problem = iterated.has_angle ? kNoMeeting : ""});
  return true;
}

}  // namespace

bool add_numeric_step(Construction& construction, ClosedForms& forms, const ResidualSet& set,
                      bool accept_singular, roots::RootFinder* finder) {
  const std::unique_ptr<NumericSystem> iterated = forms.numeric_system(set);
  const graph::Choice choice{graph::Choice::Kind::Iteration, set.block.variables[0].index, 0,
                             construction.scope};
  // What is held could have been held anywhere, so the other roots mean nothing.
  if (finder != nullptr && construction.held_count == 0)
    return add_listed_root(construction, *iterated, set, choice, accept_singular, *finder);
  if (!find_root(construction.graph, *iterated, construction.departures.alternative(choice), accept_singular))
    return false;
  commit(construction, *iterated, set, choice);
  return true;
}

}  // namespace gcs::planning
