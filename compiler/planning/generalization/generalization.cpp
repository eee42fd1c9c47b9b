#include "compiler/planning/generalization/generalization.h"

#include <algorithm>

#include "compiler/graph/system_builder.h"
#include "compiler/planning/attempt.h"
#include "compiler/planning/core/conditions.h"
#include "compiler/planning/generalization/guards.h"
#include "compiler/planning/spatial/unknowns.h"

namespace gcs::planning::generalization {
namespace {

/// How far a formula's value can be relied on, wherever the figure is regular.
enum class Trust : std::uint8_t {
  Exact,   ///< Sums and products of the params.
  Sound,   ///< It has a quotient or a meeting of circles, which fail only where their own equations do.
  Chosen,  ///< It has a held value, a system's root, or a root of equations that were combined.
};

/// By slot.
std::vector<Trust> find_trust(const ConstraintGraph& graph) {
  const Formulas& formulas = *graph.formulas;
  std::vector<Trust> trust(formulas.size());
  for (Slot slot = 0; slot < formulas.size(); ++slot) {
    if (formulas.kind(slot) == Formulas::Kind::Input) trust[slot] = Trust::Chosen;
  }
  for (const graph::ParamTerms& param : graph.params) {
    for (const Term input : {param.input, param.is_set}) {
      if (input) trust[input.slot()] = Trust::Exact;
    }
  }
  for (Slot slot = 0; slot < formulas.size(); ++slot) {
    const llvm::ArrayRef<Slot> operands = formulas.operands(slot);
    for (const Slot operand : operands) trust[slot] = std::max(trust[slot], trust[operand]);
    if (formulas.kind(slot) != Formulas::Kind::Operation) continue;
    const Op op = formulas.instruction(slot).op;
    if (op == Op::Quadratic) trust[slot] = Trust::Chosen;
    if (op == Op::Circles || (op == Op::Divide && formulas.kind(operands[1]) != Formulas::Kind::Constant))
      trust[slot] = std::max(trust[slot], Trust::Sound);
  }
  return trust;
}

class RelaxationBuilder {
 public:
  RelaxationBuilder(Construction& construction, bool has_freedom)
      : construction_(construction),
        graph_(construction.graph),
        has_freedom_(has_freedom),
        trust_(find_trust(graph_)),
        open_(graph_.coordinate_count) {}

  /// Whether a step may fail where the figure does not.
  bool is_needed() const;
  /// Gives the coordinates slots of their own, for the relaxation to overwrite.
  void build(std::span<const graph::Guard> senses);

 private:
  Trust trust(Term term) const { return trust_[term.slot()]; }
  bool is_open(Term measured) const {
    return std::ranges::any_of(graph_.coordinates_of(measured), [&](CoordinateId id) { return open_[id]; });
  }
  void open_plane(spatial::Unknowns& unknowns);
  void open_space(spatial::Unknowns& unknowns);
  std::vector<Term> clearances(std::span<const graph::Guard> senses);
  double smallest_feature() const;
  void sort_conditions(Relaxation& relaxation, const std::vector<Condition>& jumps);

  Construction& construction_;
  ConstraintGraph& graph_;
  bool has_freedom_;
  std::vector<Trust> trust_;
  Store<CoordinateId, bool> open_;
};

// In space, each closed form picks some of the mates, and axes to measure them by.
bool RelaxationBuilder::is_needed() const {
  if (construction_.held_count > 0) return true;
  if (std::ranges::all_of(construction_.values, &Term::is_constant)) return false;
  const auto may_be_singular = [](const Condition& condition) {
    return condition.kind == CheckKind::Determined && !condition.term.is_constant();
  };
  return graph_.in_space() || construction_.surplus() > 0 ||
         std::ranges::any_of(construction_.values,
                             [&](Term value) { return trust(value) == Trust::Chosen; }) ||
         std::ranges::any_of(construction_.conditions, may_be_singular);
}

// What is held by a constant cannot be told from what is exact, unless by its cause.
void RelaxationBuilder::open_plane(spatial::Unknowns& unknowns) {
  const std::vector<bool> held = construction_.causes.find_held();
  for (const VariableId id : graph_.variables.ids()) {
    const CoordinateId coordinate(id.index);
    Term& value = construction_.values[coordinate];
    const CauseId cause = construction_.value_causes[coordinate];
    if (trust(value) == Trust::Exact && !(cause && held[cause.index])) continue;
    value = unknowns.add_variable(value, graph_.variables[id].scale);
    open_[coordinate] = true;
  }
}

void RelaxationBuilder::open_space(spatial::Unknowns& unknowns) {
  for (const AttributeId id : graph_.space.attributes.ids()) {
    const graph::Attribute& attribute = graph_.space.attributes[id];
    if (graph_.model->entities[attribute.entity].placement.exact) continue;
    std::ranges::copy(unknowns.add_freely(attribute, spatial::final_value(construction_, id)).terms,
                      &construction_.values[attribute.first]);
    for (std::uint32_t i = 0; i < attribute.size(); ++i)
      open_[CoordinateId(attribute.first.index + i)] = true;
  }
}

std::vector<Term> RelaxationBuilder::clearances(std::span<const graph::Guard> senses) {
  std::vector<Term> lengths;
  for (const graph::Guard& guard : senses) lengths.push_back(guard.term);
  for (const graph::Guard& guard : graph_.guards) {
    if (guard.kind == CheckKind::Positive && !guard.of_measure) lengths.push_back(guard.term);
  }
  const auto add_way = [&](EntityId from, EntityId to) {
    const TermVec3 way = graph_.place(to) - graph_.place(from);
    lengths.push_back(graph_.in_space() ? norm(way) : norm(TermVec2{way.x, way.y}));
  };
  for (const ConstraintGraph::Arm& arm : graph_.arms()) add_way(arm.ends[0], arm.ends[1]);
  // An arc whose ends pass each other would become the rest of its circle.
  for (const Entity& entity : graph_.model->entities) {
    if (has_freedom_ && entity.kind == EntityKind::Arc) add_way(entity.parts[1], entity.parts[2]);
  }
  std::erase_if(lengths, [&](Term length) { return !is_open(length); });
  for (Term& length : lengths) length = construction_.built(length);
  std::erase_if(lengths, [&](Term length) { return !(length.value() > 1e-6 * graph_.sketch.size); });
  std::ranges::sort(lengths, {}, &Term::slot);
  lengths.erase(std::ranges::unique(lengths).begin(), lengths.end());
  return lengths;
}

double RelaxationBuilder::smallest_feature() const {
  Formulas& formulas = *graph_.formulas;
  std::vector<Slot> lengths;
  for (const graph::Equation& equation : graph_.equations) {
    if (!equation.is_own()) continue;
    formulas.walk(equation.value, [&](Slot slot) {
      if (graph_.is_leaf(slot) && formulas.instruction(slot).op == Op::Norm) lengths.push_back(slot);
      return formulas.is_measured(slot) && !graph_.is_leaf(slot);
    });
  }
  double feature = 1;
  for (const Slot slot : lengths)
    feature =
        std::clamp(construction_.built(formulas.term(slot)).value() / graph_.sketch.size, 1e-4, feature);
  return feature;
}

// No condition is caused by one that is trusted less, so the first to fail is still the cause.
void RelaxationBuilder::sort_conditions(Relaxation& relaxation, const std::vector<Condition>& jumps) {
  const std::vector<bool> held = construction_.causes.find_held();
  std::vector<Condition>& conditions = construction_.conditions;
  const auto is_held = [&](const Condition& condition) {
    return condition.cause && held[condition.cause.index];
  };
  const auto replaced = std::ranges::stable_partition(conditions, [&](const Condition& condition) {
    return condition.statement || (condition.kind != CheckKind::Determined &&
                                   trust(condition.term) == Trust::Exact && !is_held(condition));
  });
  relaxation.first_check = conditions.size() - replaced.size();
  relaxation.firm_checks =
      replaced.size() - std::ranges::stable_partition(replaced, std::not_fn(is_held)).size();
  llvm::append_range(conditions, jumps);
  relaxation.end_check = conditions.size();
}

void RelaxationBuilder::build(std::span<const graph::Guard> senses) {
  const std::vector<Condition> jumps = find_jumps(construction_);
  spatial::Unknowns unknowns(graph_, spatial::Unknowns::Slots::Copies);
  graph_.in_space() ? open_space(unknowns) : open_plane(unknowns);
  if (unknowns.terms().empty()) return;
  std::vector<Term> rows;
  for (const EquationId id : graph::whole_figure(graph_).equations) {
    if (const Term residual = graph_.residual(id); is_open(residual))
      rows.push_back(construction_.built(residual));
  }
  const std::vector<Term> lengths = clearances(senses);
  llvm::append_range(rows, lengths);

  Relaxation relaxation{.system = unknowns.system(rows),
                        .clearances = static_cast<std::uint32_t>(lengths.size()),
                        .determined = !has_freedom_};
  relaxation.system.miss = graph_.formulas->input(0, 1).slot();
  relaxation.system.feature = std::min(relaxation.system.feature, smallest_feature());
  sort_conditions(relaxation, jumps);
  construction_.relaxation = std::move(relaxation);
}

}  // namespace

std::unique_ptr<Construction> generalize(const Incidence& incidence, Method method,
                                         std::unique_ptr<Construction> construction, bool has_freedom) {
  if (incidence.model().params.empty()) return construction;
  if (has_freedom) {
    if (auto shaped = Planner(incidence, method, true).keep_shape(construction->solved_sketch()))
      construction = std::move(shaped);
  }
  construction->conditions.resize(construction->first_guard);
  const std::vector<graph::Guard> senses = find_senses(*construction);
  if (RelaxationBuilder builder(*construction, has_freedom); builder.is_needed()) builder.build(senses);
  llvm::append_range(construction->graph.guards, senses);
  require_figure(*construction);
  return construction;
}

}  // namespace gcs::planning::generalization
