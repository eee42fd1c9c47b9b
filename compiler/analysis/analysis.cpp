#include "compiler/analysis/analysis.h"

#include <algorithm>

#include "compiler/analysis/fault_report.h"
#include "compiler/analysis/flood.h"
#include "compiler/analysis/left_sketch.h"
#include "compiler/model/units.h"
#include "compiler/planning/search.h"
#include "solver/run/verdict.h"

namespace gcs::analysis {
namespace {

/// In equations gone through.
constexpr std::size_t kLimitSearch = 30000;

// As many equations as variables, with an isolated solution, leave none to spare.
bool is_plainly_well(const planning::Construction& construction,
                     const llvm::DenseSet<std::uint32_t>& set_aside) {
  const ConstraintGraph& graph = construction.graph;
  std::size_t count = graph.model->floating ? graph.rigid_freedom() : 0;
  for (const graph::Equation& equation : graph.equations)
    count += equation.is_own() && !set_aside.contains(equation.statement.index) ? 1 : 0;
  // What was set aside must only have been checked, or it may be what isolates the solution.
  const auto is_set_aside = [&](EquationId id) {
    return set_aside.contains(graph.equations[id].statement.index);
  };
  const auto aside =
      set_aside.empty() ? 0 : std::ranges::count_if(graph::whole_figure(graph).equations, is_set_aside);
  return construction.held_count == 0 && graph.idle_statements == 0 && count == graph.variables.size() &&
         std::ranges::count_if(construction.checked, is_set_aside) == aside;
}

void report_loose_parts(const Model& model, const std::vector<LoosePart>& parts,
                        const llvm::DenseSet<std::uint32_t>& excused, Diagnostics& diagnostics) {
  const auto is_excused = [&](EntityId id) {
    return excused.contains(id.index) || model.entities[id].in_faulty_statement;
  };
  std::vector<const LoosePart*> told;
  for (const LoosePart& part : parts) {
    if (std::ranges::none_of(part.entities, is_excused)) told.push_back(&part);
  }
  std::ranges::stable_sort(told, {}, [&](const LoosePart* part) { return place_of(model, *part); });
  const std::size_t shown = told.size() > kMostShown + 1 ? kMostShown : told.size();
  for (const LoosePart* part : std::span(told).first(shown))
    diagnostics.push_back({Code::Under, place_of(model, *part), part->motion});
  if (shown < told.size()) {
    diagnostics.push_back(
        count_of_rest(Code::Under, place_of(model, *told[shown]), told.size() - shown, "", "parts can move"));
  }
}

void report_redundancies(const Model& model, const Redundancies& found, FaultReport& report,
                         Diagnostics& diagnostics) {
  const auto& [examined, others] = found;
  for (const Redundancy& redundancy : examined) report.redundant(redundancy);
  if (others.empty()) return;
  diagnostics.push_back(count_of_rest(Code::Redundant, model.origin(others[0]), others.size(),
                                      "this already follows from other constraints",
                                      "constraints follow from the others"));
}

Diagnostic undefined_measure(const Model& model, const planning::Condition& condition) {
  const bool parallel = condition.kind == CheckKind::AgreesAngle;
  return {Code::Value, model.origin(condition.statement),
          parallel ? "these are not parallel, so there is no distance between them"
                   : condition.subject + " has no value in the solved figure"};
}

/// Of the limits on fillets, only the first: the others mostly fail for the same reason.
void report_broken_limits(const planning::ConstructionAttempt& attempt, Diagnostics& diagnostics) {
  const planning::Construction& construction = *attempt.construction;
  const ConstraintGraph& graph = construction.graph;
  const auto value = [&](Term term) { return term ? construction.built(term).value() : NAN; };
  std::size_t shown = 0;
  for (const graph::LimitId id : graph.limits.ids()) {
    const graph::LimitTerms& limit = graph.limits[id];
    const bool is_first = id == attempt.fault->condition.limit;
    if (!is_first &&
        (!limit.stated || run::holds(CheckKind::NotNegative, value(limit.margin), graph.sketch.size)))
      continue;
    if (++shown > kMostShown) break;
    diagnostics.push_back(
        {limit.stated ? Code::Violated : Code::Unsolvable, graph.model->origin(limit.statement),
         run::describe_limit(limit.subject, limit.problem, value(limit.found), value(limit.bound),
                             unit_text(graph.model->unit, limit.dimension))});
  }
}

/// Returns whether the limits have moved the figure.
bool keep_limits(const Incidence& incidence, const AnalysisOptions& options, Outcome& outcome) {
  if (!outcome.attempt.breaks_limit() || !outcome.impasses.empty()) return false;
  std::optional<planning::ConstructionAttempt> kept = planning::keep_limits(
      incidence, outcome.attempt.construction->solved_sketch(),
      {options.method, options.hasty ? kLimitSearch / 30 : kLimitSearch, options.cancellation});
  if (!kept) return false;
  outcome.work += kept->work;
  kept->is_first = outcome.attempt.is_first;
  outcome.attempt = std::move(*kept);
  return true;
}

}  // namespace

// Warnings on one line of a shape are merged, so a part that is more than an instance is told where it is not
// one.
Origin place_of(const Model& model, const LoosePart& part) {
  const auto rank = [&](EntityId id) {
    const Origin& origin = model.entities[id].origin;
    return std::pair(static_cast<bool>(origin.instance), origin);
  };
  return model.entities[std::ranges::min(part.entities, {}, rank)].origin;
}

Analysis analyze(const Incidence& incidence, const AnalysisOptions& options, Diagnostics& diagnostics) {
  const Model& model = incidence.model();
  const bool had_errors = has_errors(diagnostics);
  const StatementIndex index(model);
  Outcome outcome = options.hasty ? solve_as_sketched(incidence, options.method)
                                  : solve_what_can_be(incidence, index, options.method, options.cancellation);
  FaultReport report(index, diagnostics);
  if (!outcome.attempt.solves()) {
    for (const Impasse& impasse : outcome.impasses)
      report.impossible(impasse, outcome.attempt.fault->condition);
    return {.work = outcome.work};
  }

  const bool limited = keep_limits(incidence, options, outcome);
  Analysis analysis{.solved = outcome.attempt.construction->solved_sketch(),
                    .as_sketched = outcome.attempt.is_first,
                    .work = outcome.work};
  llvm::DenseSet<std::uint32_t> set_aside;
  llvm::DenseSet<std::uint32_t> excused;
  for (const Impasse& impasse : outcome.impasses) set_aside.insert(impasse.set_aside.index);
  for (const StatementId id : outcome.unexamined) set_aside.insert(id.index);
  if (const Group& rest = outcome.unexamined; !rest.empty()) {
    diagnostics.push_back(count_of_rest(Code::Conflict, model.origin(rest[0]), rest.size(),
                                        "this disagrees with the other constraints",
                                        "constraints disagree with the others"));
  }
  for (const Impasse& impasse : outcome.impasses) {
    report.impossible(impasse, *analysis.solved, set_aside);
    // Setting aside what is not implied by the rest loosens the figure.
    if (diagnostics.back().code == Code::Conflict) continue;
    for (const EntityId id : index.entities(impasse.set_aside)) excused.insert(id.index);
  }
  if (outcome.attempt.breaks_limit()) {
    if (!had_errors && outcome.impasses.empty()) report_broken_limits(outcome.attempt, diagnostics);
  } else if (outcome.attempt.fault && !had_errors) {
    diagnostics.push_back(undefined_measure(model, outcome.attempt.fault->condition));
  }

  if (!options.hasty && !had_errors && outcome.impasses.empty() && !limited)
    report_left_sketch(outcome.attempt, outcome.sketch, *analysis.solved, diagnostics);

  options.cancellation.throw_if_requested();
  if (!is_plainly_well(*outcome.attempt.construction, set_aside)) {
    const std::optional<Excerpt> rest =
        set_aside.empty() ? std::nullopt : std::optional(rest_of(index, set_aside));
    Probe probe(rest ? rest->incidence() : incidence, *analysis.solved);
    report_redundancies(model, find_redundancies(index, probe, set_aside, options.hasty), report,
                        diagnostics);
    // A construction that had nothing to hold has shown the solution to be isolated.
    if (model.space == 2 || outcome.attempt.construction->held_count > 0 || !set_aside.empty())
      analysis.loose_parts = find_loose_parts(probe);
    report_loose_parts(model, analysis.loose_parts, excused, diagnostics);
  }
  analysis.repairs = report.take_repairs();
  if (outcome.impasses.empty() && !outcome.attempt.fault)
    analysis.construction = std::move(outcome.attempt.construction);
  return analysis;
}

}  // namespace gcs::analysis
