#include "compiler/planning/core/construction.h"

#include <algorithm>
#include <span>

#include "solver/run/verdict.h"

namespace gcs::planning::inline core {

bool Construction::has_failed() {
  for (; conditions_held < conditions.size(); ++conditions_held) {
    const Condition& condition = conditions[conditions_held];
    if (!run::holds(condition.kind, condition.term.value(), graph.sketch.size)) return true;
  }
  return false;
}

void Construction::add_system_step(BuildStep step, EquationSystem system, std::string_view problem) {
  for (EquationSystem::Unknown& unknown : system.unknowns)
    unknown.start = step.outputs.emplace_back(graph.formulas->term(unknown.slot)).value();
  const Term miss = graph.formulas->input(0, graph.sketch.size);
  system.miss = miss.slot();
  step.system = std::move(system);
  conditions.push_back({.kind = CheckKind::Converges, .term = miss, .cause = step.cause, .problem = problem});
  steps.push_back(std::move(step));
}

std::size_t Construction::surplus() const {
  const std::size_t taken = std::ranges::count_if(graph.equations, &graph::Equation::is_own) + held_count +
                            (graph.model->floating ? graph.rigid_freedom() : 0);
  return taken - std::min(taken, graph.variables.size());
}

Construction::Checkpoint Construction::checkpoint() const {
  return {steps.size(), clusters.size(), decisions.size(), conditions.size()};
}

void Construction::roll_back(const Checkpoint& to) {
  steps.resize(to.steps);
  clusters.resize(to.clusters);
  decisions.resize(to.decisions);
  conditions.resize(to.conditions);
  conditions_held = std::min(conditions_held, to.conditions);
}

void Construction::adopt(std::uint32_t cluster, std::size_t first_step) {
  for (BuildStep& step : std::span(steps).subspan(first_step)) {
    if (step.cluster && !clusters[*step.cluster].parent) clusters[*step.cluster].parent = cluster;
    if (!step.cluster) step.cluster = cluster;
  }
}

std::vector<double> Construction::evaluate() const {
  std::vector<double> all = graph.formulas->values();
  for (const CoordinateId id : values.ids()) all[graph.term(id).slot()] = values[id].value();
  graph.formulas->evaluate_measured(all.data(), graph.first_coordinate + graph.coordinate_count);
  return all;
}

Term Construction::built(Term measured) const {
  return graph.formulas->substitute(measured, [&](Slot slot) {
    const CoordinateId coordinate = graph.coordinate_at(slot);
    return coordinate ? values[coordinate] : Term();
  });
}

}  // namespace gcs::planning::inline core
