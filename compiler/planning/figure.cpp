#include "compiler/planning/figure.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/graph/mates.h"
#include "compiler/planning/assembly.h"
#include "compiler/planning/planar/holding.h"
#include "compiler/planning/planar/propagation.h"
#include "compiler/planning/spatial/holding.h"
#include "compiler/planning/spatial/propagation.h"

namespace gcs::planning {
namespace {

/// The equations that may be gone through in comparing bases.
constexpr std::size_t kBaseBudget = 20000;

/// One figure, while it is built.
class FigureBuilder {
 public:
  FigureBuilder(const Incidence& incidence, const Sketch& sketch, const graph::Departures& departures,
                const SequenceOptions& options)
      : incidence_(incidence), sketch_(sketch), departures_(departures), options_(options) {}

  BuildResult build_in_plane(std::optional<RayId>& base);
  BuildResult build_in_space();

 private:
  ConstraintGraph& graph() const { return construction_->graph; }
  Construction blank() const {
    return {graph::build_graph(incidence_, sketch_, {.departures = departures_}), departures_};
  }
  /// Starts again from nothing.
  void open();
  /// Hands a block to the closed forms, in place of any other.
  template <class Forms>
  void begin(Block block) {
    forms_ = std::make_unique<Forms>(*construction_, std::move(block));
    sequence_.emplace(*construction_, *forms_, options_);
  }
  /// Builds all of it by the method's own tree, before any closed form. Returns false if that is of no help.
  bool decompose_whole(const Block& whole, const graph::Primitives& primitives);
  /// `fit` puts a finished figure where its sketch lies.
  BuildResult finish(llvm::function_ref<void()> fit);

  bool decompose_in_plane();
  bool start_on(RayId base);
  RayId choose_base(const std::vector<RayId>& bases);
  RayId peel_in_plane(std::optional<RayId> known_base);

  bool decompose_in_space(const Block& whole);
  void peel_in_space(const Block& whole);

  const Incidence& incidence_;
  const Sketch& sketch_;
  const graph::Departures& departures_;
  SequenceOptions options_;
  std::unique_ptr<Construction> construction_;
  std::unique_ptr<ClosedForms> forms_;
  std::optional<Sequence> sequence_;
  std::size_t work_ = 0;  ///< Beside the construction's own.
};

void FigureBuilder::open() {
  forms_.reset();
  construction_ = std::make_unique<Construction>(blank());
  construction_->steps.reserve(graph().variables.size());
  // What is reserved and never touched costs nothing, and growing would leave the old copy behind.
  construction_->conditions.reserve(graph().guards.size() + (3 * graph().equations.size()));
  construction_->causes.reserve(12 * graph().equations.size());
  require_valid_params(*construction_);
  if (!graph().in_space()) work_ += graph().equations.size() + 1;
}

bool FigureBuilder::decompose_whole(const Block& whole, const graph::Primitives& primitives) {
  if (!assemble(*construction_, *forms_, whole, primitives, decompose(primitives.graph, options_.method),
                options_))
    return false;
  if (!construction_->has_failed()) sequence_->start();
  return true;
}

BuildResult FigureBuilder::finish(llvm::function_ref<void()> fit) {
  BuildResult result{.finished = sequence_->finish()};
  if (result.finished) {
    forms_->write_values();
    forms_.reset();  // It is most of the memory.
    fit();
    require_figure(*construction_);
    result.fault = find_fault(*construction_);
  } else {
    forms_->write_progress(result);
    result.fault = first_failed_condition(*construction_);
  }
  // In space, the mates that planning adds cost as much as the figure's own.
  construction_->work += work_ + (graph().in_space() ? graph().equations.size() + 1 : 0);
  result.construction = std::move(construction_);
  return result;
}

bool FigureBuilder::decompose_in_plane() {
  begin<planar::Propagation>(planar::framed_figure(graph(), {}));
  const Block whole = forms_->remainder();
  const graph::Primitives primitives = graph::primitives_of(graph(), whole);
  const std::size_t freedom = primitives.world ? 0 : primitives.graph.rigid_freedom;
  return whole.variables.size() == whole.equations.size() + freedom && !construction_->has_failed() &&
         decompose_whole(whole, primitives);
}

bool FigureBuilder::start_on(RayId base) {
  Block block = planar::framed_figure(graph(), base);
  if (options_.method == Method::DTree && options_.settled && options_.holding != Holding::Everything)
    planar::hold_by_dtree(*construction_, block);
  if (options_.holding == Holding::Shape) planar::hold_shape(*construction_, block);
  begin<planar::Propagation>(std::move(block));
  return sequence_->start();
}

// The best leaves the smallest residual sets, and then the fewest unknowns.
RayId FigureBuilder::choose_base(const std::vector<RayId>& bases) {
  RayId best;
  std::pair<std::size_t, std::size_t> least;
  std::size_t spent = 0;
  for (const RayId base : bases) {
    Construction trial = blank();
    planar::Propagation forms(trial, planar::framed_figure(trial.graph, base));
    Sequence sequence(trial, forms, {.settled = options_.settled});
    const bool done = sequence.start();
    std::size_t largest = 0;
    for (const ResidualSet& set : sequence.residual_sets())
      largest = std::max(largest, set.block.variables.size());
    const bool is_square = done || largest > 0;
    if (const std::pair left(is_square ? largest : SIZE_MAX, sequence.unknown_count());
        !best || left < least) {
      best = base;
      least = left;
    }
    spent += trial.graph.equations.size();
    const bool must_relax = !options_.settled && !is_square && base != bases[0] && spent > kBaseBudget / 10;
    if (done || must_relax || spent > kBaseBudget) break;
  }
  work_ += spent;
  return best;
}

RayId FigureBuilder::peel_in_plane(std::optional<RayId> known_base) {
  std::vector<RayId> bases;
  if (!known_base && incidence_.model().floating) bases = planar::candidate_bases(graph());
  const RayId first = bases.empty() ? known_base.value_or(RayId()) : bases[0];
  if (start_on(first) || bases.size() < 2) return first;
  // A figure that lacks equations must be relaxed, from whichever base.
  const std::size_t count = graph().equations.size();
  if (count >= kBaseBudget / 2 || (!options_.settled && count < graph().variables.size())) return first;
  const RayId best = choose_base(bases);
  if (best != first) {
    open();
    start_on(best);
  }
  return best;
}

BuildResult FigureBuilder::build_in_plane(std::optional<RayId>& base) {
  const auto finish_on = [&](RayId used) {
    return finish([&] {
      if (used && !options_.settled) planar::fit_to_sketch(*construction_, used);
    });
  };
  if (options_.method != Method::Auto && !options_.settled) {
    open();
    const auto bases = incidence_.model().floating ? planar::candidate_bases(graph()) : std::vector<RayId>();
    if (decompose_in_plane()) return finish_on(bases.empty() ? RayId() : bases[0]);
  }
  open();
  base = peel_in_plane(base);
  return finish_on(*base);
}

bool FigureBuilder::decompose_in_space(const Block& whole) {
  const std::size_t freedom = incidence_.model().floating ? graph().rigid_freedom() : 0;
  const auto is_idle = [&](EquationId id) { return graph().variables_of(id).empty(); };
  if (options_.settled || whole.variables.size() != whole.equations.size() + freedom ||
      std::ranges::any_of(whole.equations, is_idle))
    return false;
  begin<spatial::Propagation>({whole.variables});
  return decompose_whole(whole, graph::primitives_of(graph(), whole));
}

// Where the first base of a floating figure leaves more than closed forms can do, the methods know a better
// one.
void FigureBuilder::peel_in_space(const Block& whole) {
  const Construction::Checkpoint checkpoint = construction_->checkpoint();
  const bool floating = incidence_.model().floating;
  Block block = whole;
  if (floating)
    llvm::append_range(block.equations, spatial::add_gauge(graph(), graph::base_entities(graph())));
  begin<spatial::Propagation>(block);
  if (sequence_->start() || construction_->has_failed() || !floating || options_.method != Method::Auto ||
      options_.settled || block.variables.size() != block.equations.size())
    return;
  construction_->roll_back(checkpoint);
  if (decompose_in_space(whole)) return;
  begin<spatial::Propagation>(std::move(block));
  sequence_->start();
}

BuildResult FigureBuilder::build_in_space() {
  open();
  const Block whole = graph::whole_figure(graph());
  if (construction_->has_failed()) {
    begin<spatial::Propagation>({whole.variables});
    sequence_->start();
  } else if (options_.method == Method::Auto || !decompose_in_space(whole)) {
    peel_in_space(whole);
  }
  return finish([&] {
    if (incidence_.model().floating) spatial::fit_to_sketch(*construction_, options_.settled);
  });
}

}  // namespace

BuildResult build_figure(const Incidence& incidence, const Sketch& sketch,
                         const graph::Departures& departures, const SequenceOptions& options,
                         std::optional<RayId>& base) {
  FigureBuilder figure(incidence, sketch, departures, options);
  return incidence.model().space == 3 ? figure.build_in_space() : figure.build_in_plane(base);
}

}  // namespace gcs::planning
