#include "compiler/planning/planar_figure.h"

#include <algorithm>

#include "compiler/planning/floating.h"
#include "compiler/planning/sequence.h"
#include "compiler/planning/shape_holds.h"

namespace gcs::planning {
namespace {

/// The equations that may be gone through in comparing bases.
constexpr std::size_t kBaseBudget = 20000;

graph::Block framed_figure(graph::ConstraintGraph& graph, RayId base) {
  graph::Block block = graph::whole_figure(graph);
  for (const graph::EquationId id : graph.equations.ids()) {
    if (graph.equations[id].role == graph::Equation::Role::Implied) block.equations.push_back(id);
  }
  if (base) std::ranges::copy(graph.add_frame(base), std::back_inserter(block.equations));
  return block;
}

// A figure that lacks equations must be relaxed, from whichever base.
bool is_worth_rebasing(const graph::ConstraintGraph& graph, bool settled) {
  return graph.equations.size() < kBaseBudget / 2 &&
         (settled || graph.equations.size() >= graph.variables.size());
}

/// What the closed forms settle by themselves is not free, though the rank at a double root may say so.
void hold_shape(Construction& construction, graph::Block& block) {
  const Construction::Checkpoint checkpoint = construction.checkpoint();
  Propagation trial(construction, block);
  trial.run();
  construction.roll_back(checkpoint);
  llvm::append_range(block.equations, add_shape_holds(construction, trial.remainder()));
}

}  // namespace

struct PlanarFigure::Start {
  std::unique_ptr<Construction> construction;
  std::unique_ptr<Sequence> sequence;
  RayId base;
};

RayId PlanarFigure::choose_base(const Sketch& sketch, const graph::Departures& departures, bool settled,
                                const std::vector<RayId>& bases) {
  RayId best;
  Difficulty least;
  std::size_t spent = 0;
  for (const RayId base : bases) {
    Construction trial(graph::build_graph(incidence_, sketch, {.departures = departures}), departures);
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

PlanarFigure::Start PlanarFigure::open(const Sketch& sketch, const graph::Departures& departures) {
  Start begun{std::make_unique<Construction>(
      graph::build_graph(incidence_, sketch, {.departures = departures}), departures)};
  const graph::ConstraintGraph& graph = begun.construction->graph;
  begun.construction->steps.reserve(graph.variables.size());
  // What is reserved and never touched costs nothing, and growing would leave the old copy behind.
  begun.construction->conditions.reserve(graph.guards.size() + (3 * graph.equations.size()));
  begun.construction->causes.reserve(12 * graph.equations.size());
  require_valid_params(*begun.construction);
  work_ += begun.construction->graph.equations.size() + 1;
  return begun;
}

std::optional<PlanarFigure::Start> PlanarFigure::start_by_method(const Sketch& sketch,
                                                                 const graph::Departures& departures,
                                                                 Method method) {
  Start begun = open(sketch, departures);
  graph::ConstraintGraph& graph = begun.construction->graph;
  if (const auto bases = incidence_.model().floating ? candidate_bases(graph) : std::vector<RayId>();
      !bases.empty())
    begun.base = bases[0];
  begun.sequence =
      std::make_unique<Sequence>(*begun.construction, framed_figure(graph, {}), SequenceOptions{method});
  if (!begun.sequence->decompose_whole()) return std::nullopt;
  if (!begun.construction->has_failed()) begun.sequence->start();
  return begun;
}

PlanarFigure::Start PlanarFigure::start_by_peeling(const Sketch& sketch, const graph::Departures& departures,
                                                   const SequenceOptions& options) {
  const bool settled = options.settled;
  Start begun = open(sketch, departures);
  const auto start = [&](RayId base) {
    begun.base = base;
    graph::Block block = framed_figure(begun.construction->graph, base);
    if (options.holding == Holding::Shape) hold_shape(*begun.construction, block);
    begun.sequence = std::make_unique<Sequence>(*begun.construction, std::move(block), options);
    return begun.sequence->start();
  };
  std::vector<RayId> bases;
  if (base_ && settled == settled_) {
    bases = {*base_};
  } else if (incidence_.model().floating) {
    bases = candidate_bases(begun.construction->graph);
  }
  if (start(bases.empty() ? RayId() : bases[0]).unknowns > 0 && bases.size() > 1 &&
      is_worth_rebasing(begun.construction->graph, settled)) {
    if (const RayId better = choose_base(sketch, departures, settled, bases); better != begun.base) {
      begun.sequence.reset();
      begun = open(sketch, departures);
      start(better);
    }
  }
  if (settled == settled_) base_ = begun.base;
  return begun;
}

Stage PlanarFigure::construct(const Sketch& sketch, const graph::Departures& departures,
                              const SequenceOptions& options) {
  work_ = 0;
  std::optional<Start> decomposed = options.method == Method::Auto || options.settled
                                        ? std::nullopt
                                        : start_by_method(sketch, departures, options.method);
  Start begun = decomposed ? std::move(*decomposed) : start_by_peeling(sketch, departures, options);
  Construction& construction = *begun.construction;
  Propagation& propagation = begun.sequence->propagation();
  Stage stage{std::move(begun.construction), begun.sequence->finish()};
  construction.work += work_;
  propagation.guard_spans();
  if (!stage.finished) {
    propagation.require_spent_rows();
    stage.fault = first_failed_condition(construction);
    stage.rest = propagation.remainder();
    stage.reached = propagation.reached();
    for (const graph::VariableId id : construction.graph.variables.ids())
      stage.causes.add(propagation.cause(id));
    return stage;
  }
  for (const graph::VariableId id : construction.graph.variables.ids()) {
    construction.values.add(propagation.value(id));
    construction.value_causes.add(propagation.cause(id));
  }
  begun.sequence.reset();  // Its rows are most of the memory.
  if (begun.base && !options.settled) fit_to_sketch(construction, begun.base);
  require_figure(construction);
  stage.fault = find_fault(construction);
  return stage;
}

}  // namespace gcs::planning
