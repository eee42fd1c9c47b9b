// Writes a block's equations as rows.
#include <algorithm>
#include <cmath>

#include "compiler/planning/core/expansion.h"
#include "compiler/planning/planar/propagation.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::planning::planar {

using numeric::kRadiansPerDegree;

namespace {

/// If there are more equations than variables, the last ones that a maximal weighting has no variable for.
std::vector<EquationId> structurally_surplus(const ConstraintGraph& graph, Block block) {
  std::erase_if(block.equations,
                [&](EquationId id) { return graph.equations[id].role == graph::Equation::Role::Implied; });
  if (block.equations.size() <= block.variables.size()) return {};
  std::ranges::stable_partition(block.equations, [&](EquationId id) {
    return graph.equations[id].role != graph::Equation::Role::Stated;
  });
  const graph::Weighting weighting = graph::maximal_weighting(
      graph::incidences_of(graph, block), static_cast<std::uint32_t>(block.variables.size()));
  std::vector<EquationId> surplus;
  for (std::size_t i = 0; i < block.equations.size(); ++i) {
    if (weighting.variable_of[i] == graph::kUnmatched) surplus.push_back(block.equations[i]);
  }
  std::ranges::sort(surplus);
  return surplus;
}

/// The magnitude of what is built first may take either side, so such an equation waits to see which that is.
bool has_magnitude(const ConstraintGraph& graph, EquationId id) {
  bool found = false;
  if (graph.magnitudes.empty()) return false;
  graph.formulas->walk(graph.equations[id].value, [&](Slot slot) {
    found |= graph.magnitudes.contains(slot);
    return graph.formulas->is_measured(slot) && !graph.is_leaf(slot);
  });
  return found;
}

}  // namespace

Propagation::Propagation(Construction& construction, Block block)
    : construction_(construction),
      graph_(construction.graph),
      formulas_(*graph_.formulas),
      block_(std::move(block)),
      rows_(construction),
      loci_(construction, rows_) {
  const std::size_t size = block_.variables.size() + block_.equations.size();
  rows_.reserve(2 * size, 4 * size);
  variables_.reserve(block_.variables.size());
  // Variables come first among the unknowns, in their own order.
  for (const VariableId id : block_.variables) {
    const graph::Variable& variable = graph_.variables[id];
    const bool is_direction = variable.kind == graph::Variable::Kind::Direction;
    const UnknownId unknown = rows_.add_unknown(variable.term.value() - shift(id), variable.entity);
    variables_[id.index].unknown = is_direction ? UnknownId() : unknown;
  }
  std::vector<RayId> directed;
  std::vector<EquationId> turns;
  survey(directed, turns);
  directions_ = solve_directions(construction_, directed, turns);
  add_unknowns();
  note_senses();

  const std::vector<EquationId> surplus = structurally_surplus(graph_, block_);
  for (const EquationId id : block_.equations) {
    if (graph_.equations[id].is_turn) continue;
    if (std::ranges::binary_search(surplus, id) || has_magnitude(graph_, id) || !add_equation_row(id))
      postponed_.push_back(id);
  }
  for (const auto& [ray, span] : spans_) add_span_rows(RayId(ray));
  for (const auto& [slot, turn] : turns_) add_turn_row(slot);
}

void Propagation::direct(RayId ray, bool has_sense, std::vector<RayId>& directed) {
  directed.push_back(ray);
  if (graph_.rays[ray].is_axis()) return;
  spans_[ray.index].directed = true;
  spans_[ray.index].has_sense |= has_sense;
}

void Propagation::survey_quantity(Slot slot, std::vector<RayId>& directed) {
  const graph::Quantity quantity = graph_.quantities.lookup(slot);
  const double sketched = formulas_.values()[slot];
  if (quantity.kind == graph::Quantity::Kind::Length) {
    Span& span = spans_[quantity.ray.id.index];
    if (!span.length) span.length = rows_.add_unknown(sketched);
  } else if (quantity.kind != graph::Quantity::Kind::Turn) {
    direct(quantity.ray.id, false, directed);
  } else {
    if (turns_.count(slot) != 0) return;
    turns_[slot] = {quantity, rows_.add_unknown(sketched * kRadiansPerDegree * rows_.lever())};
    for (const Ray ray : {quantity.ray, quantity.to}) direct(ray.id, true, directed);
  }
}

void Propagation::survey(std::vector<RayId>& directed, std::vector<EquationId>& turns) {
  for (const VariableId id : block_.variables) {
    if (graph_.variables[id].kind == graph::Variable::Kind::Direction)
      direct(graph_.ray_of(id), false, directed);
  }
  for (const EquationId id : block_.equations) {
    const graph::Equation& equation = graph_.equations[id];
    if (equation.is_turn) {
      turns.push_back(id);
      for (const Ray ray : {equation.from, equation.to})
        direct(ray.id, equation.sense == Sense::Same, directed);
      continue;
    }
    for (const Slot slot : graph_.leaves_of(equation.value)) {
      if (!graph_.variable_at(slot)) survey_quantity(slot, directed);
    }
  }
}

void Propagation::add_unknowns() {
  const double lever = rows_.lever();
  groups_.resize(directions_.roots.size());
  for (std::size_t i = 1; i < groups_.size(); ++i) {
    const TermVec2 sketched = graph_.rays[directions_.roots[i]].way;
    const double angle = std::atan2(sketched.y.value(), sketched.x.value());
    Group& group = groups_[i];
    group.direction = {rows_.add_unknown(lever * std::cos(angle)),
                       rows_.add_unknown(lever * std::sin(angle))};
    const LinearForm x = LinearForm::of(group.direction[0]);
    const LinearForm y = LinearForm::of(group.direction[1]);
    group.unit = rows_.add({.role = Row::Role::Unit,
                            .owner = directions_.roots[i].index,
                            .forms = {LinearForm::of(-lever), x, x, y, y}});
  }
}

// Which way a line runs matters only where it has a length, or an angle that tells. Any other sense that was
// read off the sketch gives the same figures either way.
void Propagation::note_senses() {
  for (const auto& [ray, span] : spans_) {
    if (!span.directed || (!span.length && !span.has_sense)) continue;
    const Directions::Member& member = directions_[RayId(ray)];
    groups_[member.group].has_sense = true;
    if (!member.link) continue;
    const graph::Equation& link = graph_.equations[member.link];
    if (link.sense == Sense::Either)
      construction_.decide({graph::Choice::Kind::Side, link.statement.index, link.choice_count - 1}, 2);
  }
}

// Far from the origin, squares of coordinates would lose the figure in their rounding.
double Propagation::shift(VariableId id) const {
  const graph::Variable::Kind kind = graph_.variables[id].kind;
  if (kind != graph::Variable::Kind::X && kind != graph::Variable::Kind::Y) return 0;
  const double center = graph_.sketch.center[kind == graph::Variable::Kind::X ? 0 : 1];
  return std::abs(center) > 32 * rows_.lever() ? std::round(center / rows_.lever()) * rows_.lever() : 0;
}

LinearForm Propagation::variable_form(VariableId id) const {
  LinearForm form = LinearForm::of(state(id).unknown);
  form.constant = shift(id);
  return form;
}

Propagation::Pair Propagation::way(RayId span) const {
  const auto coordinate = [&](EntityId point, std::size_t axis) {
    const VariableId first = graph_.first_variable[point];
    return first ? variable_form(VariableId(first.index + axis)) : LinearForm();
  };
  const graph::RayRecord& ray = graph_.rays[span];
  return {coordinate(ray.to, 0) - coordinate(ray.from, 0), coordinate(ray.to, 1) - coordinate(ray.from, 1)};
}

Propagation::Pair Propagation::direction(Ray ray, CauseId& cause) const {
  const Directions::Member& member = directions_[ray.id];
  cause = construction_.causes.join(cause, member.cause);
  const TermVec2 turn = heading(member.degrees.term(formulas_));
  const KnownValue cosine = (ray.reversed ? -1 : 1) * KnownValue(turn.x);
  const KnownValue sine = (ray.reversed ? -1 : 1) * KnownValue(turn.y);
  const Group& group = groups_[member.group];
  const LinearForm x = member.group == 0 ? LinearForm::of(rows_.lever()) : LinearForm::of(group.direction[0]);
  const LinearForm y = member.group == 0 ? LinearForm() : LinearForm::of(group.direction[1]);
  return {(cosine * x) - (sine * y), (sine * x) + (cosine * y)};
}

LinearForm Propagation::leaf_form(Slot slot, CauseId& cause) {
  if (const VariableId variable = graph_.variable_at(slot))
    return rows_.reduced(variable_form(variable), cause);
  const graph::Quantity quantity = graph_.quantities.lookup(slot);
  switch (quantity.kind) {
    case graph::Quantity::Kind::Length:
      return rows_.reduced(LinearForm::of(spans_.find(quantity.ray.id.index)->second.length), cause);
    case graph::Quantity::Kind::Turn:
      return (1 / (kRadiansPerDegree * rows_.lever())) *
             rows_.reduced(LinearForm::of(turns_.find(slot)->second.unknown), cause);
    default:
      const Pair along = direction(quantity.ray, cause);
      return (1 / rows_.lever()) *
             rows_.reduced(along[quantity.kind == graph::Quantity::Kind::Cosine ? 0 : 1], cause);
  }
}

bool Propagation::add_equation_row(EquationId id) {
  CauseId cause;
  const std::optional<Polynomial> expansion =
      expand(graph_, graph_.equations[id].value, [&](Slot slot) { return leaf_form(slot, cause); });
  if (!expansion) return false;
  rows_.add(*expansion, Row::Role::Equation, id.index, construction_.causes.of(id, cause));
  return true;
}

// With both a length and a direction, the components say it all. The norm and the cross product follow from
// them, but each is free of one unknown, and so may be solved sooner.
void Propagation::add_span_rows(RayId id) {
  Span& span = spans_.find(id.index)->second;
  CauseId cause;
  if (!graph_.rays[id].is_span()) {
    const Pair along = direction({id}, cause);
    span.watch = rows_.add({Row::Shape::Watch, Row::Role::Span, id.index, {along[0], along[1]}, cause});
    return;
  }
  const auto [x, y] = way(id);
  if (span.length) {
    Row norm{Row::Shape::Norm, Row::Role::Length, id.index};
    norm.forms.reserve(3);
    norm.forms.push_back(x);
    norm.forms.push_back(y);
    norm.forms.push_back(LinearForm::of(span.length));
    span.norm = rows_.add(std::move(norm));
  }
  if (!span.directed) return;

  const Pair along = direction({id}, cause);
  const auto add = [&](Row::Role role, llvm::SmallVector<LinearForm, 1> forms) {
    return rows_.add({.role = role, .owner = id.index, .forms = std::move(forms), .cause = cause});
  };
  if (span.length) {
    const LinearForm length = LinearForm::of(span.length, -1);
    span.components = {add(Row::Role::Component, {x, length, along[0]}),
                       add(Row::Role::Component, {y, length, along[1]})};
  }
  const bool known = directions_[id].group == 0;
  if (!known || !span.length) span.cross = add(Row::Role::Direction, {{}, y, along[0], -1 * x, along[1]});
  if (known) {
    rows_.retire(span.norm);
  } else {
    span.watch = rows_.add({Row::Shape::Watch, Row::Role::Span, id.index, {x, y}});
  }
}

void Propagation::add_turn_row(Slot slot) {
  const Turn& turn = turns_.find(slot)->second;
  CauseId cause;
  const Pair from = direction(turn.quantity.ray, cause);
  const Pair to = direction(turn.quantity.to, cause);
  rows_.add({Row::Shape::Watch,
             Row::Role::Turn,
             slot,
             {LinearForm::of(turn.unknown), from[0], from[1], to[0], to[1]},
             cause});
}

}  // namespace gcs::planning::planar
