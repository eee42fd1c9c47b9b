#include "compiler/graph/constraint_graph.h"

#include <algorithm>
#include <cmath>

#include "solver/arithmetic.h"

namespace gcs {

VariableId ConstraintGraph::variable_at(Slot slot) const {
  if (formulas->kind(slot) != Formulas::Kind::Variable) return {};
  return VariableId(slot - variables[VariableId(0)].term.slot());
}

llvm::SmallVector<VariableId, 3> ConstraintGraph::variables_of(EntityId entity) const {
  llvm::SmallVector<VariableId, 3> own;
  for (VariableId id = first_variable[entity]; id.index < variables.size() && variables[id].entity == entity;
       ++id.index)
    own.push_back(id);
  return own;
}

Ray ConstraintGraph::span(EntityId from, EntityId to) {
  const EntityId first = std::min(from, to);
  const EntityId second = std::max(from, to);
  RayId& id = spans[{first.index, second.index}];
  if (!id) id = rays.add({.way = position(second) - position(first), .from = first, .to = second});
  return {id, from != first};
}

Term ConstraintGraph::mark(Term term, const Quantity& quantity) {
  if (term.is_measured()) quantities.try_emplace(term.slot(), quantity);
  return term;
}

Vector ConstraintGraph::unit(Ray ray) {
  Vector along = rays[ray.id].way;
  if (rays[ray.id].is_span()) along = along / length(ray.id);
  mark(along.x, {Quantity::Kind::Cosine, {ray.id}});
  mark(along.y, {Quantity::Kind::Sine, {ray.id}});
  return ray.reversed ? -along : along;
}

Term ConstraintGraph::offset(Vector point, EntityId line) {
  const auto own = variables_of(line);
  const Pose& pose = sketch.poses[line];
  return cross(unit({ray_of(own[0])}),
               {point.x - formulas->constant(pose.x), point.y - formulas->constant(pose.y)}) -
         variables[own[1]].term;
}

Term ConstraintGraph::error(EquationId id) const {
  const Equation& equation = equations[id];
  if (!equation.is_turn) return equation.value;
  const Vector wanted = rotate(way(equation.from), heading(equation.value));
  if (equation.sense == Sense::Same) return angle_between(wanted, way(equation.to));
  // Doubling the angle makes both senses the same.
  const Vector off{dot(wanted, way(equation.to)), cross(wanted, way(equation.to))};
  return 0.5 * apply(Op::Atan2, {2 * (off.x * off.y), cross(off, {off.y, off.x})});
}

double ConstraintGraph::lever(EquationId turn) const {
  double shortest = sketch.size;
  for (const Ray ray : {equations[turn].from, equations[turn].to}) {
    const RayRecord& record = rays[ray.id];
    if (record.is_span())
      shortest = std::min(shortest, std::hypot(record.way.x.value(), record.way.y.value()));
  }
  return std::max(shortest, 1e-6 * sketch.size);
}

// The lever is a constant, so that shrinking a segment does not pass for turning it.
Term ConstraintGraph::residual(EquationId id) const {
  return equations[id].is_turn ? lever(id) * arithmetic::kRadiansPerDegree * error(id) : equations[id].value;
}

llvm::SmallVector<Slot, 8> ConstraintGraph::leaves_of(Term term) const {
  llvm::SmallVector<Slot, 8> leaves;
  formulas->cone(term, [&](Slot slot) {
    if (!formulas->is_measured(slot)) return false;
    if (!is_leaf(slot)) return true;
    leaves.push_back(slot);
    return false;
  });
  return leaves;
}

llvm::SmallVector<VariableId, 8> ConstraintGraph::variables_of(Term term) const {
  llvm::SmallVector<VariableId, 8> found;
  for (const Slot slot : formulas->cone(term, [&](Slot inner) { return formulas->is_measured(inner); })) {
    if (const VariableId variable = variable_at(slot)) found.push_back(variable);
  }
  return found;
}

llvm::SmallVector<VariableId, 8> ConstraintGraph::variables_of(EquationId id) const {
  return variables_of(error(id));
}

std::array<EquationId, 3> ConstraintGraph::add_frame(RayId base) {
  constexpr Equation::Role kRole = Equation::Role::Frame;
  const Vector start = position(start_of(base));
  const Vector along = rays[base].way;
  const double degrees = std::atan2(along.y.value(), along.x.value()) / arithmetic::kRadiansPerDegree;
  return {equations.add({.value = start.x + -start.x.value(), .role = kRole}),
          equations.add({.value = start.y + -start.y.value(), .role = kRole}),
          equations.add({.value = formulas->constant(degrees),
                         .is_turn = true,
                         .from = kAlongX,
                         .to = {base},
                         .role = kRole})};
}

Configuration ConstraintGraph::sketched() const {
  Configuration configuration;
  for (const Variable& variable : variables) configuration.add(variable.term.value());
  return configuration;
}

std::vector<double> ConstraintGraph::evaluate(const Configuration& configuration) const {
  std::vector<double> values = formulas->values();
  for (const VariableId id : variables.ids()) values[variables[id].term.slot()] = configuration[id];
  formulas->evaluate_measured(values.data());
  return values;
}

Sketch ConstraintGraph::sketch_of(const Configuration& configuration) const {
  const std::vector<double> values = evaluate(configuration);
  Sketch shown = sketch;
  for (const EntityId id : model->entities.ids()) {
    const VariableId first = first_variable[id];
    if (!first) continue;
    Pose& pose = shown.poses[id];
    pose.x = values[shapes[id][0].slot()];
    pose.y = values[shapes[id][1].slot()];
    for (const VariableId own : variables_of(id)) {
      if (variables[own].kind == Variable::Kind::Radius) pose.radius = configuration[own];
      if (variables[own].kind == Variable::Kind::Direction) pose.direction = configuration[own];
    }
  }
  return shown;
}

}  // namespace gcs
