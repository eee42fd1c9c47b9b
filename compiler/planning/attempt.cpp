#include "compiler/planning/attempt.h"

#include <algorithm>

#include "compiler/graph/relaxation.h"
#include "compiler/planning/figure.h"

namespace gcs::planning {
namespace {

/// Planning an equation takes about as long as this many iterations on it.
constexpr std::size_t kIterationsPerPlanning = 5;

ConstructionAttempt conclude(std::unique_ptr<Construction> construction, std::optional<Fault> fault) {
  ConstructionAttempt attempt{std::move(construction), std::move(fault)};
  if (!attempt.fault) return attempt;
  const Condition& condition = attempt.fault->condition;
  append_sides(attempt.suspects, condition.statement, condition.choice_count);
  std::ranges::copy(attempt.construction->causes.choices(attempt.construction->graph, condition.cause),
                    std::back_inserter(attempt.suspects));
  attempt.iterated = std::ranges::find(attempt.suspects, graph::Choice::Kind::Iteration,
                                       &graph::Choice::kind) != attempt.suspects.end();
  return attempt;
}

}  // namespace

BuildResult Planner::construct(const Sketch& sketch, const graph::Departures& departures, bool settled,
                               Holding holding, roots::RootFinder* finder) {
  std::optional<RayId> other_base;
  BuildResult result = build_figure(incidence_, sketch, departures, {method_, settled, holding, finder},
                                    settled == settled_ ? base_ : other_base);
  work_ += result.construction->work;
  return result;
}

// The free coordinates may determine the rest so badly that rounding grows into a fault.
BuildResult Planner::construct_settled(const Sketch& solution) {
  BuildResult result = construct(solution, {}, true);
  if ((result.finished && (!result.fault || result.fault->condition.limit)) ||
      result.construction->held_count == 0)
    return result;
  BuildResult held = construct(solution, {}, true, Holding::Everything);
  return held.finished && !held.fault ? std::move(held) : std::move(result);
}

std::unique_ptr<Construction> Planner::keep_shape(const Sketch& solution) {
  BuildResult result = construct(solution, {}, true, Holding::Shape);
  return result.finished && !result.fault ? std::move(result.construction) : nullptr;
}

ConstructionAttempt Planner::relax_and_construct(BuildResult result) {
  Construction& construction = *result.construction;
  const ConstraintGraph& graph = construction.graph;
  const Block& rest = result.rest;
  const bool floating = incidence_.model().floating;
  const auto relax_counted = [&](const Block& block, const graph::Configuration& start) {
    graph::Relaxed relaxed = graph::relax(graph, block, start);
    work_ += block.equations.size() + (relaxed.work / kIterationsPerPlanning);
    return relaxed;
  };
  // What holds a floating figure while it is built must not hold it while it relaxes.
  graph::Relaxed relaxed;
  const bool from_sketch = floating && construction.departures.size() == 0;
  if (from_sketch) relaxed = relax_counted(graph::whole_figure(graph), graph.sketched());
  if (!from_sketch || !relaxed.unmet.empty()) {
    relaxed = relax_counted(rest, result.reached);
    if (floating && relaxed.unmet.empty())
      relaxed = relax_counted(graph::whole_figure(graph), relaxed.configuration);
  }

  if (relaxed.unmet.empty()) {
    BuildResult settled = construct_settled(graph.sketch_of(relaxed.configuration));
    if (settled.finished || settled.fault) {
      ConstructionAttempt attempt = conclude(std::move(settled.construction), std::move(settled.fault));
      if (!attempt.breaks_limit()) {
        std::erase_if(attempt.suspects,
                      [](graph::Choice choice) { return choice.kind != graph::Choice::Kind::Side; });
      }
      attempt.iterated = true;
      return attempt;
    }
    relaxed.unmet = rest.equations;
  }
  CauseId cause;
  for (const EquationId id : relaxed.unmet) {
    for (const VariableId variable : graph.variables_of(id))
      cause = construction.causes.join(cause, result.causes[variable]);
  }
  for (const EquationId id : llvm::reverse(relaxed.unmet)) cause = construction.causes.of(id, cause);
  const EquationId worst = relaxed.unmet.empty() ? EquationId(0) : relaxed.unmet[0];
  const Term miss = graph.residual(worst);
  const Term amount = graph.formulas->constant(graph.evaluate(relaxed.configuration)[miss.slot()]);
  const std::size_t position = construction.conditions.size();
  Condition unmet{CheckKind::Converges, amount, "the figure", cause};
  if (graph.equations[worst].is_angular()) unmet.problem = kNoMeeting;
  ConstructionAttempt attempt = conclude(std::move(result.construction), Fault{std::move(unmet), position});
  attempt.iterated = true;
  return attempt;
}

ConstructionAttempt Planner::attempt(const Sketch& sketch, const graph::Departures& departures) {
  const std::size_t before = work_;
  BuildResult result = construct(sketch, departures, settled_, Holding::InPlace, finder_);
  ConstructionAttempt attempt = result.finished || result.fault
                                    ? conclude(std::move(result.construction), std::move(result.fault))
                                    : relax_and_construct(std::move(result));
  attempt.work = work_ - before;
  return attempt;
}

}  // namespace gcs::planning
