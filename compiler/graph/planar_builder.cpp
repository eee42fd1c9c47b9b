// Writes a figure in the plane into a graph.
#include <llvm/ADT/STLExtras.h>

#include <cmath>
#include <utility>

#include "compiler/graph/regular_polygons.h"
#include "compiler/graph/statement_builder.h"

namespace gcs::graph {
namespace {

using numeric::kRadiansPerDegree;
using Role = Equation::Role;

constexpr RayId kAlongY(1);

class PlanarBuilder final : public StatementBuilder<EquationWriter> {
 public:
  PlanarBuilder(const Incidence& incidence, const GraphOptions& options, ConstraintGraph& graph)
      : StatementBuilder(incidence, options, graph), line_rays_(model().entities.size()) {}

  void build();

  TermVec2 position(EntityId point) override { return graph().position(point); }
  TermVec2 anchor(EntityId line) override;
  Term distance(EntityId a, EntityId b) override { return graph().length(ray(a, b).id); }
  Term radius(EntityId round) override;
  Ray ray(EntityId line) override;
  Ray ray(EntityId from, EntityId to) override { return graph().span(merged(from), merged(to)); }
  TermVec2 unit(Ray ray) override { return graph().unit(ray); }
  Term offset(TermVec2 point, EntityId line) override;
  Term turn(Ray from, Ray to, double around) override;
  void zero(Term length) override { add({.value = length}); }
  void same_point(EntityId a, EntityId b) override;
  void same_turn(Ray from, Ray to, Term degrees, Sense sense) override;
  void presume_parallel(Ray a, Ray b) override;
  void pin(EntityId id) override;

 private:
  void add(Equation equation);
  EntityId merged(EntityId point) const {
    return options().merge_points ? incidence().representative(point) : point;
  }
  Term variable(EntityId id, std::size_t which) const {
    return graph().variables[VariableId(graph().first_variable[id].index + which)].term;
  }
  TermVec2 sketched_point(EntityId id) {
    return {constant(graph().sketch.geometry[id].at.x), constant(graph().sketch.geometry[id].at.y)};
  }

  void add_variables(EntityId id);
  void add_shape(EntityId id);
  using StatementBuilder::placed;
  TermVec2 placed(EntityId id, llvm::ArrayRef<ExprId> pair) {
    return {placed(id, pair[0]), placed(id, pair[1])};
  }
  /// Between two members of a body, in its frame.
  TermVec2 local_way(EntityId from, EntityId to) {
    return placed(to, entity(to).placement.at) - placed(from, entity(from).placement.at);
  }
  void place(EntityId id);
  void imply_turns(EntityId id);
  void write_declaration(EntityId id);

  Store<EntityId, RayId> line_rays_;
};

void PlanarBuilder::add(Equation equation) {
  equation.role = current().role;
  equation.statement = current().statement;
  equation.choice_count = current().choice_count;
  graph().equations.add(equation);
}

TermVec2 PlanarBuilder::anchor(EntityId line) {
  if (!entity(line).has_own_pose()) return position(entity(line).parts[0]);
  if (entity(line).built_in()) return sketched_point(line);
  const TermVec2 along = unit(ray(line));
  return sketched_point(line) + variable(line, 1) * TermVec2{-along.y, along.x};
}

Term PlanarBuilder::radius(EntityId round) {
  return entity(round).has_own_radius() ? variable(round, 0)
                                        : distance(center(round), entity(round).parts[1]);
}

Ray PlanarBuilder::ray(EntityId line) {
  if (entity(line).is_through_points()) return ray(entity(line).parts[0], entity(line).parts[1]);
  if (entity(line).built_in()) return graph().sketch.geometry[line].direction == 0 ? kAlongX : Ray{kAlongY};
  if (!line_rays_[line]) {
    const VariableId direction = graph().direction_of(line);
    line_rays_[line] =
        graph().rays.add({.way = heading(graph().variables[direction].term), .direction = direction});
  }
  return {line_rays_[line]};
}

Term PlanarBuilder::offset(TermVec2 point, EntityId line) {
  if (graph().first_variable[line]) return graph().offset(point, line);
  const TermVec2 along = unit(ray(line));
  return cross(along, point - anchor(line));
}

Term PlanarBuilder::turn(Ray from, Ray to, double around) {
  to.reversed ^= around != 0;
  return graph().mark(angle_between(graph().way(from), graph().way(to)), {Quantity::Kind::Turn, from, to}) +
         around;
}

void PlanarBuilder::same_point(EntityId a, EntityId b) {
  if (options().merge_points) return;
  const TermVec2 apart = position(b) - position(a);
  zero(apart.x);
  zero(apart.y);
}

void PlanarBuilder::same_turn(Ray from, Ray to, Term degrees, Sense sense) {
  if (sense == Sense::Either) {
    const TermVec2 a = graph().way(from);
    const TermVec2 b = graph().way(to);
    const double sketched = std::atan2(b.y.value(), b.x.value()) - std::atan2(a.y.value(), a.x.value());
    if (choose(std::cos(sketched - (degrees.value() * kRadiansPerDegree)) < -1e-12)) degrees = degrees + 180;
  }
  graph().rays[from.id].keeps_apart = graph().rays[to.id].keeps_apart = true;
  add({.value = degrees, .is_turn = true, .sense = sense, .from = from, .to = to});
}

void PlanarBuilder::presume_parallel(Ray a, Ray b) {
  if (measuring()) {
    require(CheckKind::AgreesAngle, apply(Op::Asin, {cross(unit(a), unit(b))}),
            "the parallelism that this distance needs");
    return;
  }
  const Role role = std::exchange(current().role, Role::Presumed);
  same_turn(a, b, constant(0), Sense::Either);
  current().role = role;
}

void PlanarBuilder::pin(EntityId id) {
  if (!entity(id).placement.exact && entity(id).placement.given()) place(id);
}

void PlanarBuilder::place(EntityId id) {
  const Placement& placement = entity(id).placement;
  if (placement.radius) {
    zero(radius(id) - placed(id, placement.radius));
    return;
  }
  const EntityId body = entity(id).body;
  TermVec2 at = placed(id, placement.at);
  if (graph().chart(id) == Chart::Line) {
    const TermVec2 along = placed(id, placement.direction);
    same_turn(body ? ray(body) : kAlongX, ray(id), apply(Op::Atan2, {along.y, along.x}), Sense::Same);
    zero(body ? offset(position(body), id) + (cross(along, at) / norm(along)) : offset(at, id));
    return;
  }
  if (body) at = position(body) + rotate(at, unit(ray(body)));
  zero(position(id).x - at.x);
  zero(position(id).y - at.y);
  if (graph().chart(id) == Chart::Body)
    same_turn(kAlongX, ray(id), placement.turn ? placed(id, placement.turn) : constant(0), Sense::Same);
}

// A span between two members of a body turns with it.
void PlanarBuilder::imply_turns(EntityId id) {
  const Entity& curve = entity(id);
  if (!curve.body || !curve.is_through_points()) return;
  begin(curve.statement, Role::Implied);
  for (const EntityId end : llvm::drop_begin(curve.parts)) {
    const TermVec2 way = local_way(curve.parts[0], end);
    same_turn(ray(curve.body), ray(curve.parts[0], end), apply(Op::Atan2, {way.y, way.x}), Sense::Same);
  }
}

void PlanarBuilder::add_variables(EntityId id) {
  using enum Variable::Kind;
  const Entity& declared = entity(id);
  const Geometry& pose = graph().sketch.geometry[id];
  const auto add_variable = [&](Variable::Kind kind, double value, double scale) {
    const Term term = graph().formulas->variable(value, graph().sketch.size / scale);
    const VariableId added = graph().variables.add({kind, id, term, scale});
    if (!graph().first_variable[id]) graph().first_variable[id] = added;
  };
  if (declared.built_in()) return;
  if (declared.is(kPoint) && merged(id) != id) {
    graph().first_variable[id] = graph().first_variable[merged(id)];
    --graph().idle_statements;
  } else if (declared.has_own_radius()) {
    add_variable(Radius, pose.radius, 1);
  } else if (declared.has_own_pose()) {
    const Chart chart = graph().chart(id);
    if (has_position(chart)) {
      add_variable(X, pose.at.x, 1);
      add_variable(Y, pose.at.y, 1);
    }
    if (chart != Chart::Point)
      add_variable(Direction, pose.direction, graph().sketch.size * kRadiansPerDegree);
    if (is_axial(chart)) add_variable(Offset, 0, 1);
  }
}

void PlanarBuilder::add_shape(EntityId id) {
  using enum EntityKind;
  const Entity& declared = entity(id);
  auto& shape = graph().shapes[id];
  const auto append = [&](TermVec2 vector) { shape.append({vector.x, vector.y}); };
  switch (declared.kind) {
    case Point:
      return append(!graph().first_variable[id] ? TermVec2{constant(0), constant(0)}
                                                : TermVec2{variable(id, 0), variable(id, 1)});
    case Line:
    case Body:
      append(declared.kind == Line ? anchor(id) : TermVec2{variable(id, 0), variable(id, 1)});
      return append(unit(ray(id)));
    case Segment:
    case Circle:
    case Arc:
      append(position(declared.parts[0]));
      if (is_round(id)) shape.push_back(radius(id));
      for (const EntityId part : llvm::drop_begin(declared.parts)) append(position(part));
      return;
    case Plane:
    case Sphere:
    case Cylinder:
    case EntityKind::Frame:
      llvm_unreachable("only in space");
  }
}

void PlanarBuilder::write_declaration(EntityId id) {
  using enum EntityKind;
  const Entity& declared = entity(id);
  if (declared.built_in()) return;
  begin(declared.statement, Role::Intrinsic);
  if (declared.placement.exact) place(id);
  if (declared.is_through_points())
    graph().rays[ray(declared.parts[0], declared.parts[1]).id].keeps_apart = true;
  switch (declared.kind) {
    case Arc:
      if (declared.body) {
        const Term first = norm(local_way(declared.parts[0], declared.parts[1]));
        require(CheckKind::Agrees, norm(local_way(declared.parts[0], declared.parts[2])) - first,
                "the end of " + declared.name);
      } else {
        zero(distance(declared.parts[0], declared.parts[2]) - radius(id));
      }
      [[fallthrough]];
    case Circle:
      return require(CheckKind::Positive, radius(id), "the radius of " + declared.name);
    case Point:
    case Segment:
    case Line:
    case Body:
    case Plane:
    case Sphere:
    case Cylinder:
    case EntityKind::Frame:
      return;
  }
}

void PlanarBuilder::build() {
  graph().rays.add({.way = {constant(1), constant(0)}});
  graph().rays.add({.way = {constant(0), constant(1)}});
  for (const EntityId id : model().entities.ids()) add_variables(id);
  if (!graph().variables.empty()) graph().first_coordinate = graph().variables[VariableId(0)].term.slot();
  graph().coordinate_count = graph().variables.size();
  for (const EntityId id : model().entities.ids()) add_shape(id);
  for (const EntityId id : model().entities.ids()) write_declaration(id);

  write_constraints();
  for (const EntityId id : model().entities.ids()) imply_turns(id);
  if (options().merge_points) imply_regular_polygons(graph(), options().departures);

  write_measures();
}

}  // namespace

void build_planar_graph(const Incidence& incidence, const GraphOptions& options, ConstraintGraph& graph) {
  PlanarBuilder(incidence, options, graph).build();
}

}  // namespace gcs::graph
