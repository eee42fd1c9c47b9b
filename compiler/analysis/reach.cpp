#include "compiler/analysis/reach.h"

#include <cmath>

#include "compiler/analysis/impasse.h"
#include "compiler/analysis/implication.h"
#include "compiler/graph/system_builder.h"
#include "solver/numeric/newton.h"

namespace gcs::analysis {
namespace {

/// Closing in on a bound takes about 60. A figure that needs many more is creeping along a singular position.
constexpr int kMostTries = 200;

/// The premises, solved, with the statement's measured side as their measure.
struct SolvedPremises {
  Excerpt excerpt;
  planning::ConstructionAttempt attempt;
};

std::optional<SolvedPremises> solve_premises(const StatementIndex& index, const Sketch& sketch,
                                             const Group& premises, StatementId statement) {
  const Sides sides = sides_of(index.model(), *index.constraint(statement));
  if (!sides) return std::nullopt;
  Excerpt excerpt =
      index.excerpt({.enforced = premises, .mentioned = {&statement, 1}, .measured = sides.measured});
  SolvedPremises given{std::move(excerpt)};
  given.attempt = solve_excerpt(given.excerpt, sketch).attempt;
  return given.attempt.fault ? std::nullopt : std::optional(std::move(given));
}

}  // namespace

std::optional<double> implied_value(const StatementIndex& index, const Sketch& sketch, const Group& premises,
                                    StatementId statement) {
  const std::optional<SolvedPremises> given = solve_premises(index, sketch, premises, statement);
  if (!given) return std::nullopt;
  const planning::Construction& construction = *given->attempt.construction;
  Sketch solved = sketch;
  given->excerpt.put_back(construction.solved_sketch(), solved);
  if (!Implication(index, solved, statement, Implication::Claim::Fails).follows_from(premises))
    return std::nullopt;
  return construction.built(construction.graph.measures[MeasureId(0)]).value();
}

// The goal moves from the present value towards the wanted one, in steps that halve where the figure cannot
// follow.
std::optional<double> nearest_value(const StatementIndex& index, const Sketch& sketch, const Group& premises,
                                    StatementId statement) {
  const std::optional<SolvedPremises> given = solve_premises(index, sketch, premises, statement);
  if (!given) return std::nullopt;
  const graph::ConstraintGraph graph =
      graph::build_graph(given->excerpt.incidence(), given->attempt.construction->solved_sketch());
  Formulas& formulas = *graph.formulas;
  const Term measured = graph.measures[MeasureId(0)];
  const double wanted =
      index.model().exprs[sides_of(index.model(), *index.constraint(statement)).value].value;
  const double gap = wanted - measured.value();
  if (!std::isnormal(gap)) return std::nullopt;

  const Term goal = formulas.input(measured.value(), std::abs(gap));
  const double weight = graph.sketch.size / std::max(std::abs(wanted), std::abs(measured.value()));
  std::vector<Term> residuals{weight * (measured - goal)};
  for (const graph::EquationId id : graph::whole_figure(graph).equations)
    residuals.push_back(graph.residual(id));
  std::vector<EquationSystem::Unknown> unknowns;
  for (const graph::Variable& variable : graph.variables)
    unknowns.push_back({.slot = variable.term.slot(), .scale = variable.scale});
  const EquationSystem system = graph::make_system(formulas, std::move(unknowns), residuals);

  numeric::Newton newton(system);
  std::vector<double> reached = formulas.values();
  double done = 0;
  int tries = 0;
  for (double step = 0.25; step > 1e-9;) {
    if (++tries > kMostTries) return std::nullopt;
    std::vector<double> values = reached;
    values[goal.slot()] = measured.value() + (std::min(done + step, 1.0) * gap);
    if (!newton.solve(values.data(), graph.sketch.size, 40).converged) {
      step /= 2;
      continue;
    }
    done += step;
    if (done >= 1) return std::nullopt;
    reached = std::move(values);
  }
  return reached[goal.slot()];
}

}  // namespace gcs::analysis
