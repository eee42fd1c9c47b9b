#include "compiler/planning/core/conditions.h"

#include <algorithm>
#include <cmath>

#include "solver/run/verdict.h"

namespace gcs::planning::inline core {
namespace {

CauseId cause_of(Construction& construction, Term measured) {
  CauseId cause;
  for (const CoordinateId id : construction.graph.coordinates_of(measured)) {
    cause = construction.causes.join(cause, construction.value_causes[id]);
  }
  return cause;
}

Condition agreement(Construction& construction, EquationId id) {
  const Term error = construction.graph.error(id);
  return {construction.graph.equations[id].check(), construction.built(error), "this",
          construction.causes.of(id, cause_of(construction, error))};
}

void add_guard(Construction& construction, const graph::Guard& guard) {
  construction.conditions.push_back({guard.kind, construction.built(guard.term), guard.subject,
                                     cause_of(construction, guard.term), guard.statement, guard.choice_count,
                                     guard.of_measure, guard.problem, guard.limit});
}

bool comes_first(const graph::Guard& guard) { return !guard.term.is_measured() && !guard.of_measure; }

/// As the runtime finds it, from the entities that have values.
double figure_size(const Construction& construction) {
  const ConstraintGraph& graph = construction.graph;
  if (construction.values.empty()) return graph.sketch.size;
  run::Extent extent;
  for (const EntityId id : graph.model->entities.ids()) {
    const Entity& entity = graph.model->entities[id];
    if (entity.built_in() || (entity.kind == EntityKind::Line && !graph.in_space())) continue;
    const auto value = [&](std::size_t i) { return construction.built(graph.shapes[id][i]).value(); };
    if (std::isfinite(value(0) + value(1))) extent.add_point(value(0), value(1));
    if (graph.in_space() && std::isfinite(value(2))) extent.add_height(value(2));
    if ((kind_set(entity.kind) & kWithRadius) == 0) continue;
    if (const double radius = value(graph.in_space() ? graph.shapes[id].size() - 1 : 2);
        std::isfinite(radius))
      extent.add_radius(radius);
  }
  return extent.size();
}

std::optional<Fault> first_failed(const Construction& construction, double size, bool of_measure) {
  for (std::size_t i = 0; i < construction.conditions.size(); ++i) {
    const Condition& condition = construction.conditions[i];
    if (condition.of_measure == of_measure && !run::holds(condition.kind, condition.term.value(), size))
      return Fault{condition, i};
  }
  return std::nullopt;
}

std::optional<Fault> find_collapse(Construction& construction, const std::vector<double>& values,
                                   double size) {
  const ConstraintGraph& graph = construction.graph;
  for (const Entity& entity : graph.model->entities) {
    if (!entity.is_edge()) continue;
    const TermVec3 a = graph.place(entity.parts[0]);
    const TermVec3 b = graph.place(entity.parts[1]);
    const auto apart = [&](Term from, Term to) { return std::abs(values[to.slot()] - values[from.slot()]); };
    if (std::max({apart(a.x, b.x), apart(a.y, b.y), apart(a.z, b.z)}) > kDegenerate * size) continue;
    const Term length = norm(b - a);
    return Fault{{CheckKind::Positive, construction.built(length), entity.name,
                  cause_of(construction, length), entity.statement},
                 construction.conditions.size(),
                 entity.name + " would shrink to a point"};
  }
  return std::nullopt;
}

/// Calls `take` on each of the figure's equations that is off, until it returns false. Returns a collapse.
std::optional<Fault> find_violations(Construction& construction, double size,
                                     llvm::function_ref<bool(EquationId)> take) {
  const ConstraintGraph& graph = construction.graph;
  const auto errors = mapped(graph.equations.ids(), [&](EquationId id) { return graph.error(id); });
  const std::vector<double> values = construction.evaluate();
  if (std::optional<Fault> fault = find_collapse(construction, values, size)) return fault;
  for (const EquationId id : graph.equations.ids()) {
    const graph::Equation& equation = graph.equations[id];
    if (equation.is_own() && !run::holds(equation.check(), values[errors[id.index].slot()], size) &&
        !take(id))
      break;
  }
  return std::nullopt;
}

}  // namespace

void require_valid_params(Construction& construction) {
  for (const graph::Guard& guard : construction.graph.guards) {
    if (comes_first(guard)) add_guard(construction, guard);
  }
}

void require_figure(Construction& construction) {
  construction.first_guard = construction.conditions.size();
  for (const bool of_measure : {false, true}) {
    for (const graph::Guard& guard : construction.graph.guards) {
      if (!comes_first(guard) && guard.of_measure == of_measure) add_guard(construction, guard);
    }
  }
}

std::optional<Fault> first_failed_condition(const Construction& construction) {
  return first_failed(construction, figure_size(construction), false);
}

std::optional<Fault> find_fault(Construction& construction) {
  const double size = figure_size(construction);
  if (std::optional<Fault> fault = first_failed(construction, size, false)) return fault;
  std::optional<Fault> violation;
  const auto note = [&](EquationId id) {
    violation = Fault{agreement(construction, id), construction.conditions.size() + id.index};
    return false;
  };
  if (std::optional<Fault> collapse = find_violations(construction, size, note)) return collapse;
  if (violation) return violation;
  return first_failed(construction, size, true);
}

// What the agreements are about is checked again by the equations themselves.
std::optional<std::vector<StatementId>> unmet_statements(Construction& construction) {
  if (construction.values.empty()) return std::nullopt;
  const double size = figure_size(construction);
  const auto stands = [&](const Condition& condition) {
    return (is_agreement(condition.kind) && !condition.statement) || condition.limit ||
           run::holds(condition.kind, condition.term.value(), size);
  };
  std::vector<StatementId> unmet;
  const auto note = [&](EquationId id) {
    unmet.push_back(construction.graph.equations[id].statement);
    return true;
  };
  if (!std::ranges::all_of(construction.conditions, stands) || find_violations(construction, size, note))
    return std::nullopt;
  sort_unique(unmet);
  return unmet;
}

std::vector<StatementId> statements_of(const Construction& construction, const Condition& condition) {
  const auto equations = construction.causes.local_equations(condition.cause);
  std::vector<StatementId> statements(equations.size() + 1, condition.statement);
  std::ranges::transform(equations, statements.begin(),
                         [&](EquationId id) { return construction.graph.equations[id].statement; });
  std::erase(statements, StatementId());
  sort_unique(statements);
  return statements;
}

}  // namespace gcs::planning::inline core
