#include "compiler/graph/constraint_graph.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/statement_builder.h"

namespace gcs::graph {

VariableId ConstraintGraph::variable_at(Slot slot) const {
  if (formulas->kind(slot) != Formulas::Kind::Variable) return {};
  // A drag adds variables of its own after the figure's.
  const Slot index = variables.empty() ? 0 : slot - variables[VariableId(0)].term.slot();
  return index < variables.size() ? VariableId(index) : VariableId();
}

llvm::SmallVector<VariableId, 3> ConstraintGraph::variables_of(EntityId entity) const {
  llvm::SmallVector<VariableId, 3> own;
  for (VariableId id = first_variable[entity]; id.index < variables.size() && variables[id].entity == entity;
       ++id.index)
    own.push_back(id);
  return own;
}

std::string ConstraintGraph::describe(VariableId id) const {
  constexpr std::array kNames{"x", "y", "z", "radius", "direction", "offset", "turn"};
  return "the " + std::string(kNames[static_cast<std::size_t>(variables[id].kind)]) + " of " +
         model->entities[variables[id].entity].name;
}

std::vector<EntityId> ConstraintGraph::drawn_entities() const {
  std::vector<EntityId> drawn;
  for (const Variable& variable : variables) {
    if (variable.kind == Variable::Kind::X && sketch.geometry[variable.entity].given)
      drawn.push_back(variable.entity);
  }
  return drawn;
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

TermVec2 ConstraintGraph::unit(Ray ray) {
  TermVec2 along = rays[ray.id].way;
  if (rays[ray.id].is_span()) along = along / length(ray.id);
  mark(along.x, {Quantity::Kind::Cosine, {ray.id}});
  mark(along.y, {Quantity::Kind::Sine, {ray.id}});
  return ray.reversed ? -along : along;
}

Term ConstraintGraph::offset(TermVec2 point, EntityId line) {
  const auto own = variables_of(line);
  const Geometry& pose = sketch.geometry[line];
  return cross(unit({ray_of(own[0])}),
               {point.x - formulas->constant(pose.at.x), point.y - formulas->constant(pose.at.y)}) -
         variables[own[1]].term;
}

Term ConstraintGraph::error(EquationId id) const {
  const Equation& equation = equations[id];
  if (!equation.is_turn) return equation.value;
  const TermVec2 wanted = rotate(way(equation.from), heading(equation.value));
  if (equation.sense == Sense::Same) return angle_between(wanted, way(equation.to));
  // Doubling the angle makes both senses the same.
  const TermVec2 off{dot(wanted, way(equation.to)), cross(wanted, way(equation.to))};
  return 0.5 * apply(Op::Atan2, {2 * (off.x * off.y), cross(off, {off.y, off.x})});
}

double ConstraintGraph::lever(EquationId turn) const {
  if (!equations[turn].is_turn) return equations[turn].lever;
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
  return equations[id].is_angular() ? lever(id) * numeric::kRadiansPerDegree * error(id)
                                    : equations[id].value;
}

llvm::SmallVector<Slot, 8> ConstraintGraph::leaves_of(Term term) const {
  llvm::SmallVector<Slot, 8> leaves;
  formulas->walk(term, [&](Slot slot) {
    if (!formulas->is_measured(slot)) return false;
    if (!is_leaf(slot)) return true;
    leaves.push_back(slot);
    return false;
  });
  return leaves;
}

llvm::SmallVector<CoordinateId, 8> ConstraintGraph::coordinates_of(Term term) const {
  llvm::SmallVector<CoordinateId, 8> found;
  formulas->walk(term, [&](Slot slot) {
    if (coordinate_at(slot)) found.push_back(coordinate_at(slot));
    return formulas->is_measured(slot) && !coordinate_at(slot);
  });
  std::ranges::sort(found);
  return found;
}

llvm::SmallVector<VariableId, 8> ConstraintGraph::variables_of(Term term) const {
  llvm::SmallVector<VariableId, 8> found;
  formulas->walk(term, [&](Slot slot) {
    if (!formulas->is_measured(slot)) return false;
    if (const VariableId variable = variable_at(slot)) found.push_back(variable);
    return true;
  });
  std::ranges::sort(found);
  return found;
}

llvm::SmallVector<VariableId, 8> ConstraintGraph::variables_of(EquationId id) const {
  if (!equations[id].mate) return variables_of(error(id));
  llvm::SmallVector<VariableId, 8> found;
  for (const AttributeId read : space.mates[equations[id].mate].attributes) {
    const Attribute& attribute = space.attributes[read];
    // The point that stands for a line or a plane moves with its direction.
    const AttributeId turn = space.own[attribute.entity].turn;
    const bool tilts = turn && turn != read && space.attributes[turn].kind == Attribute::Kind::Direction;
    for (std::uint32_t i = 0; i < attribute.freedom + (tilts ? 2 : 0); ++i) {
      const VariableId variable(attribute.first_variable.index + i);
      if (found.empty() || found.back() < variable) found.push_back(variable);
    }
  }
  return found;
}

std::array<EquationId, 3> ConstraintGraph::add_frame(RayId base) {
  constexpr Equation::Role kRole = Equation::Role::Frame;
  const TermVec2 start = position(start_of(base));
  const TermVec2 along = rays[base].way;
  const double degrees = std::atan2(along.y.value(), along.x.value()) / numeric::kRadiansPerDegree;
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

Sketch ConstraintGraph::sketch_showing(const std::vector<double>& values) const {
  const auto value = [&](Term term) { return values[term.slot()]; };
  Sketch shown = sketch;
  for (const EntityId id : model->entities.ids()) {
    const Entity& entity = model->entities[id];
    if (in_space() ? entity.is_through_points() : !first_variable[id]) continue;
    Geometry& pose = shown.geometry[id];
    pose.at.x = value(shapes[id][0]);
    pose.at.y = value(shapes[id][1]);
    if (!entity.has_own_pose()) pose.radius = value(shapes[id].back());
    if (!in_space()) {
      if (chart(id) == Chart::Line || chart(id) == Chart::Body)
        pose.direction = value(variables[direction_of(id)].term);
      continue;
    }
    pose.at.z = value(shapes[id][2]);
    const auto axis = [&](std::size_t which) { return shape_vector(id, which).map(value); };
    if (chart(id) == Chart::Body || entity.is(kFrame))
      pose.axes = {axis(1), axis(2), cross(axis(1), axis(2))};
    if (is_axial(chart(id)) || entity.is(kCylinder)) pose.axes = axes_about(axis(1));
  }
  return shown;
}

std::vector<ConstraintGraph::Arm> ConstraintGraph::arms() const {
  const auto at = [&](EntityId point) {
    TermVec3 found = place(point);
    for (std::size_t i = 0; in_space() && first_variable[point] && i < 3; ++i)
      found[i] = variables[VariableId(first_variable[point].index + i)].term;
    return found;
  };
  std::vector<Arm> found;
  for (const RayRecord& ray : rays) {
    if (ray.is_span() && ray.keeps_apart) found.push_back({{ray.from, ray.to}, {at(ray.from), at(ray.to)}});
  }
  const auto is_plain = [&](EntityId point) {
    return first_variable[point] || !shapes[point][0].is_measured();
  };
  for (const Entity& entity : model->entities) {
    if (in_space() && entity.is_through_points() && std::ranges::all_of(entity.parts, is_plain))
      found.push_back({{entity.parts[0], entity.parts[1]}, {at(entity.parts[0]), at(entity.parts[1])}});
  }
  return found;
}

ConstraintGraph build_graph(const Incidence& incidence, Sketch sketch, const GraphOptions& options) {
  const Model& model = incidence.model();
  ConstraintGraph graph;
  graph.model = &model;
  graph.sketch = std::move(sketch);
  graph.formulas = std::make_unique<Formulas>();
  // What planning typically comes to. Growing would copy them, and leave as much again behind.
  graph.formulas->reserve((graph.in_space() ? 100 : 12) * model.constraints.size());
  graph.first_variable.resize(model.entities.size());
  graph.shapes.resize(model.entities.size());
  graph.dimension_values.resize(model.constraints.size());
  (graph.in_space() ? build_spatial_graph : build_planar_graph)(incidence, options, graph);
  return graph;
}

}  // namespace gcs::graph
