#include "compiler/planning/attempt.h"

#include <algorithm>

#include "compiler/graph/relaxation.h"
#include "compiler/planning/floating.h"
#include "compiler/planning/sequence.h"

namespace gcs {
namespace {

/// The equations that may be gone through in comparing bases.
constexpr std::size_t kBaseBudget = 20000;
/// Planning an equation takes about as long as this many iterations on it.
constexpr std::size_t kIterationsPerPlanning = 5;

Block framed_figure(ConstraintGraph& graph, RayId base) {
  Block block = whole_figure(graph);
  for (const EquationId id : graph.equations.ids()) {
    if (graph.equations[id].role == Equation::Role::Implied) block.equations.push_back(id);
  }
  if (base) std::ranges::copy(graph.add_frame(base), std::back_inserter(block.equations));
  return block;
}

// A figure that lacks equations must be relaxed, from whichever base.
bool is_worth_rebasing(const ConstraintGraph& graph, bool settled) {
  return graph.equations.size() < kBaseBudget / 2 &&
         (settled || graph.equations.size() >= graph.variables.size());
}

/// Gives the loose variables slots of their own, for the plan's relaxation to overwrite.
void add_relaxation(Construction& construction, const Block& loose) {
  const ConstraintGraph& graph = construction.graph;
  std::vector<EquationSystem::Unknown> unknowns;
  for (const VariableId id : loose.variables) {
    const double scale = graph.variables[id].scale;
    Term& value = construction.values[id];
    value = graph.formulas->separate_copy(value, graph.sketch.size / scale);
    unknowns.push_back({.slot = value.slot(), .start = value.value(), .scale = scale});
  }
  std::vector<Term> residuals;
  residuals.reserve(loose.equations.size());
  for (const EquationId id : loose.equations) residuals.push_back(construction.built(graph.residual(id)));
  Relaxation& relaxation = *construction.relaxation;
  relaxation.system = make_system(*graph.formulas, std::move(unknowns), residuals);
  relaxation.system.miss = graph.formulas->input(0, 1).slot();
  relaxation.end_check = static_cast<std::uint32_t>(construction.conditions.size());
}

Attempt conclude(std::unique_ptr<Construction> construction, std::optional<Fault> fault) {
  Attempt attempt{std::move(construction), std::move(fault)};
  if (!attempt.fault) return attempt;
  const Condition& condition = attempt.fault->condition;
  append_sides(attempt.suspects, condition.statement, condition.choice_count);
  std::ranges::copy(attempt.construction->causes.choices(attempt.construction->graph, condition.cause),
                    std::back_inserter(attempt.suspects));
  attempt.iterated =
      std::ranges::find(attempt.suspects, Choice::Kind::Iteration, &Choice::kind) != attempt.suspects.end();
  return attempt;
}

}  // namespace

struct Attempts::Stage {
  std::unique_ptr<Construction> construction;
  std::unique_ptr<Sequence> sequence;
  RayId base;
  bool finished = false;
  std::optional<Fault> fault;
};

RayId Attempts::choose_base(const Sketch& sketch, const Departures& departures, bool settled,
                            const std::vector<RayId>& bases) {
  RayId best;
  Difficulty least;
  std::size_t spent = 0;
  for (const RayId base : bases) {
    Construction trial(build_graph(incidence_, sketch, {.departures = departures}), departures);
    const Difficulty difficulty =
        Sequence(trial, framed_figure(trial.graph, base), {.settled = settled}).start();
    if (!best || difficulty < least) {
      best = base;
      least = difficulty;
    }
    spent += trial.graph.equations.size();
    const bool must_relax =
        !settled && difficulty.largest_block == SIZE_MAX && base != bases[0] && spent > kBaseBudget / 10;
    if (least.unknowns == 0 || must_relax || spent > kBaseBudget) break;
  }
  work_ += spent;
  return best;
}

Attempts::Stage Attempts::open(const Sketch& sketch, const Departures& departures) {
  Stage stage{std::make_unique<Construction>(build_graph(incidence_, sketch, {.departures = departures}),
                                             departures)};
  require_valid_params(*stage.construction);
  work_ += stage.construction->graph.equations.size() + 1;
  return stage;
}

std::optional<Attempts::Stage> Attempts::start_by_method(const Sketch& sketch, const Departures& departures) {
  Stage stage = open(sketch, departures);
  ConstraintGraph& graph = stage.construction->graph;
  if (const auto bases = incidence_.model().floating ? candidate_bases(graph) : std::vector<RayId>();
      !bases.empty())
    stage.base = bases[0];
  stage.sequence =
      std::make_unique<Sequence>(*stage.construction, framed_figure(graph, {}), SequenceOptions{method_});
  if (!stage.sequence->decompose_whole()) return std::nullopt;
  if (!stage.construction->has_failed()) stage.sequence->start();
  return stage;
}

Attempts::Stage Attempts::start_by_peeling(const Sketch& sketch, const Departures& departures, bool settled) {
  Stage stage = open(sketch, departures);
  const auto start = [&](RayId base) {
    stage.base = base;
    stage.sequence =
        std::make_unique<Sequence>(*stage.construction, framed_figure(stage.construction->graph, base),
                                   SequenceOptions{method_, settled, holds_all_});
    return stage.sequence->start();
  };
  std::vector<RayId> bases;
  if (base_ && settled == settled_) {
    bases = {*base_};
  } else if (incidence_.model().floating) {
    bases = candidate_bases(stage.construction->graph);
  }
  if (start(bases.empty() ? RayId() : bases[0]).unknowns > 0 && bases.size() > 1 &&
      is_worth_rebasing(stage.construction->graph, settled)) {
    if (const RayId better = choose_base(sketch, departures, settled, bases); better != stage.base) {
      stage.sequence.reset();
      stage = open(sketch, departures);
      start(better);
    }
  }
  if (settled == settled_) base_ = stage.base;
  return stage;
}

Attempts::Stage Attempts::construct(const Sketch& sketch, const Departures& departures, bool settled) {
  std::optional<Stage> decomposed =
      method_ == Method::Auto || settled ? std::nullopt : start_by_method(sketch, departures);
  Stage stage = decomposed ? std::move(*decomposed) : start_by_peeling(sketch, departures, settled);
  Construction& construction = *stage.construction;
  Propagation& propagation = stage.sequence->propagation();
  stage.finished = stage.sequence->finish();
  work_ += construction.work;
  propagation.guard_spans();
  if (!stage.finished) {
    propagation.require_spent_rows();
    stage.fault = first_failed_condition(construction);
    return stage;
  }
  for (const VariableId id : construction.graph.variables.ids()) {
    construction.values.add(propagation.value(id));
    construction.value_causes.add(propagation.cause(id));
  }
  if (construction.relaxation) add_relaxation(construction, stage.sequence->loose());
  if (stage.base && !settled) fit_to_sketch(construction, stage.base);
  require_figure(construction, propagation.unproven());
  stage.fault = find_fault(construction);
  return stage;
}

// The free coordinates may determine the rest so badly that rounding grows into a fault.
Attempts::Stage Attempts::construct_settled(const Sketch& solution) {
  Stage stage = construct(solution, {}, true);
  if ((stage.finished && !stage.fault) || !stage.construction->relaxation) return stage;
  holds_all_ = true;
  Stage held = construct(solution, {}, true);
  holds_all_ = false;
  return held.finished && !held.fault ? std::move(held) : std::move(stage);
}

Attempt Attempts::relax_and_construct(Stage stage) {
  Construction& construction = *stage.construction;
  const ConstraintGraph& graph = construction.graph;
  const Propagation& propagation = stage.sequence->propagation();
  const Block rest = propagation.remainder();
  const bool floating = incidence_.model().floating;
  const auto relax_counted = [&](const Block& block, const Configuration& start) {
    Relaxed relaxed = relax(graph, block, start);
    work_ += block.equations.size() + (relaxed.work / kIterationsPerPlanning);
    return relaxed;
  };
  // What holds a floating figure while it is built must not hold it while it relaxes.
  Relaxed relaxed;
  const bool from_sketch = floating && construction.departures.size() == 0;
  if (from_sketch) relaxed = relax_counted(whole_figure(graph), graph.sketched());
  if (!from_sketch || !relaxed.unmet.empty()) {
    relaxed = relax_counted(rest, propagation.reached());
    if (floating && relaxed.unmet.empty())
      relaxed = relax_counted(whole_figure(graph), relaxed.configuration);
  }

  if (relaxed.unmet.empty()) {
    Stage settled = construct_settled(graph.sketch_of(relaxed.configuration));
    if (settled.finished || settled.fault) {
      Attempt attempt = conclude(std::move(settled.construction), std::move(settled.fault));
      std::erase_if(attempt.suspects, [](Choice choice) { return choice.kind != Choice::Kind::Side; });
      attempt.iterated = true;
      return attempt;
    }
    relaxed.unmet = rest.equations;
  }
  CauseId cause;
  for (const EquationId id : relaxed.unmet) {
    for (const VariableId variable : graph.variables_of(id))
      cause = construction.causes.join(cause, propagation.cause(variable));
  }
  for (const EquationId id : llvm::reverse(relaxed.unmet)) cause = construction.causes.of(id, cause);
  const Term miss = graph.residual(relaxed.unmet.empty() ? EquationId(0) : relaxed.unmet[0]);
  const Term amount = graph.formulas->constant(graph.evaluate(relaxed.configuration)[miss.slot()]);
  const std::size_t position = construction.conditions.size();
  Attempt attempt = conclude(std::move(stage.construction),
                             Fault{{CheckKind::Converges, amount, "the figure", cause}, position});
  attempt.iterated = true;
  return attempt;
}

Attempt Attempts::make(const Sketch& sketch, const Departures& departures) {
  const std::size_t before = work_;
  Stage stage = construct(sketch, departures, settled_);
  Attempt attempt = stage.finished || stage.fault
                        ? conclude(std::move(stage.construction), std::move(stage.fault))
                        : relax_and_construct(std::move(stage));
  attempt.work = work_ - before;
  return attempt;
}

}  // namespace gcs
