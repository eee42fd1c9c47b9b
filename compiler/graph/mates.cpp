#include "compiler/graph/mates.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include "compiler/graph/system_builder.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::graph {
namespace {

using enum Mate::Kind;

Term in_degrees(Term sine) { return (1 / numeric::kRadiansPerDegree) * sine; }

double lever_of(const ConstraintGraph& graph, const Mate& mate) {
  double shortest = graph.sketch.size;
  for (const BearingId id : {mate.u, mate.v}) {
    const Bearing& bearing = graph.space.bearings[id];
    if (bearing.points.size() == 2) shortest = std::min(shortest, bearing.length.value());
  }
  return std::max(shortest, 1e-6 * graph.sketch.size);
}

/// How far `vector` leans off the bearing, along each of two cross axes.
std::array<Term, 2> lean(const ConstraintGraph& graph, const TermVec3& vector, BearingId bearing) {
  const Axes<Term> axes = axes_about(graph, bearing);
  return {dot(vector, axes.x), dot(vector, axes.y)};
}

/// The direction that a twist measures, in the plane that it measures it in.
TermVec2 pointer_of(const ConstraintGraph& graph, const Mate& twist) {
  const auto& bearings = graph.space.bearings;
  return {dot(bearings[twist.v].unit(), bearings[twist.u].unit()),
          dot(bearings[twist.v].unit(), bearings[twist.w].unit())};
}

llvm::SmallVector<Term, 3> residuals_of(ConstraintGraph& graph, const Mate& mate) {
  const auto& bearings = graph.space.bearings;
  switch (mate.kind) {
    case Together: {
      const TermVec3 way = mate.a - mate.b;
      return {way.x, way.y, way.z};
    }
    case OnLine: {
      const auto [first, second] = lean(graph, mate.a - mate.b, mate.u);
      return {first, second};
    }
    case Parallel: {
      const bool by_u = bearings[mate.u].is_rigid() && !bearings[mate.v].is_rigid();
      const auto [first, second] =
          lean(graph, bearings[by_u ? mate.v : mate.u].unit(), by_u ? mate.u : mate.v);
      return {in_degrees(first), in_degrees(second)};
    }
    case Angle:
      if (mate.value.is(90)) return {in_degrees(dot(bearings[mate.u].unit(), bearings[mate.v].unit()))};
      return {measure_mate(graph, mate) - mate.value};
    case Twist:
      return {angle_between(heading(mate.value), pointer_of(graph, mate))};
    case Other:
      return {mate.value};
    default:
      return {measure_mate(graph, mate) - mate.value};
  }
}

MateId add_equations(ConstraintGraph& graph, const Mate& mate, llvm::ArrayRef<Term> residuals,
                     Equation like) {
  like.mate = MateId(graph.space.mates.size());
  like.lever = mate.v ? lever_of(graph, mate) : 0;
  const EquationId first(graph.equations.size());
  for (const Term residual : residuals) {
    like.value = residual;
    graph.equations.add(like);
  }
  return graph.space.mates.add(
      {mate, first, static_cast<std::uint32_t>(residuals.size()), attributes_of(graph, residuals)});
}

}  // namespace

Axes<Term> axes_of(const ConstraintGraph& graph, EntityId body) {
  const CoordinateId first = graph.space.attributes[graph.space.own[body].turn].first;
  Axes<Term> axes;
  for (std::size_t i = 0; i < 9; ++i) axes[i / 3][i % 3] = graph.term(CoordinateId(first.index + i));
  return axes;
}

BearingId add_rigid_bearing(ConstraintGraph& graph, EntityId body, const TermVec3& own_unit) {
  return graph.space.bearings.add(
      {.way = body ? axes_of(graph, body)(own_unit) : own_unit, .own = own_unit, .body = body});
}

Axes<Term> axes_about(const ConstraintGraph& graph, BearingId bearing) {
  const Bearing& record = graph.space.bearings[bearing];
  return record.body ? axes_of(graph, record.body)(axes_about(record.own)) : axes_about(record.unit());
}

Term length_of(ConstraintGraph& graph, const TermVec3& way) {
  const Term length = norm(way);
  if (length.is_measured()) graph.space.lengths.try_emplace(length.slot(), way);
  return length;
}

Term measure_mate(ConstraintGraph& graph, const Mate& mate) {
  const auto& bearings = graph.space.bearings;
  if (mate.kind == Angle || mate.kind == Parallel)
    return angle_between(bearings[mate.u].way, bearings[mate.v].way);
  if (mate.kind == Twist) return apply(Op::Atan2, {pointer_of(graph, mate).y, pointer_of(graph, mate).x});
  const TermVec3 way = mate.a - mate.b;
  if (mate.kind == Distance) return length_of(graph, way);
  const Bearing& bearing = bearings[mate.u];
  if (mate.kind == Radial) return length_of(graph, cross(way, bearing.unit()));
  return bearing.length ? dot(way, bearing.way) / bearing.length : dot(way, bearing.way);
}

MateId add_mate(ConstraintGraph& graph, const Mate& mate, const Equation& like) {
  return add_equations(graph, mate, residuals_of(graph, mate), like);
}

void add_pin(ConstraintGraph& graph, EntityId entity, const TermVec3& at, const Axes<Term>& axes,
             const Equation& like) {
  Formulas& formulas = *graph.formulas;
  const std::size_t first = graph.space.mates.size();
  const Chart chart = graph.chart(entity);
  const TermVec3 own = graph.shape_vector(entity);
  const Term zero = formulas.constant(0);
  const auto along = [&](BearingId bearing, const TermVec3& unit) {
    return Mate{.kind = Parallel, .u = bearing, .v = add_rigid_bearing(graph, {}, unit), .value = zero};
  };
  if (chart == Chart::Body) {
    const auto own_axis = [&](const Vec3& axis) {
      return add_rigid_bearing(graph, entity, constant(formulas, axis));
    };
    add_mate(graph, along(own_axis(kUnturned.z), axes.z), like);
    // With z held, one equation holds x.
    add_equations(graph, along(own_axis(kUnturned.x), axes.x),
                  in_degrees(dot(axes_of(graph, entity).x, axes.y)), like);
  }
  if (is_axial(chart)) {
    const Mate turn = along(graph.space.entity_bearings[entity], axes.z);
    add_mate(graph, turn, like);
    add_mate(graph, {chart == Chart::Line ? OnLine : Offset, own, at, turn.v, {}, zero}, like);
  }
  if (has_position(chart)) add_mate(graph, {Together, own, at}, like);
  for (std::size_t i = first; i < graph.space.mates.size(); ++i)
    graph.space.mates[MateId(i)].grounded = graph.space.mates[MateId(i)].pins = true;
}

void add_pin(ConstraintGraph& graph, EntityId entity, const Equation& like) {
  const Geometry& pose = graph.sketch.geometry[entity];
  const auto fixed = [&](double value) { return graph.formulas->constant(value); };
  add_pin(graph, entity, pose.at.map(fixed), pose.axes.map(fixed), like);
}

Attributes attributes_of(const ConstraintGraph& graph, llvm::ArrayRef<Term> terms) {
  Attributes found;
  for (const Term term : terms) {
    for (const CoordinateId id : graph.coordinates_of(term)) {
      if (!llvm::is_contained(found, graph.space.owners[id])) found.push_back(graph.space.owners[id]);
    }
  }
  std::ranges::sort(found);
  return found;
}

llvm::SmallVector<EntityId, 4> entities_having(const ConstraintGraph& graph,
                                               llvm::ArrayRef<AttributeId> attributes) {
  llvm::SmallVector<EntityId, 4> entities;
  for (const AttributeId id : attributes) {
    const EntityId entity = graph.space.attributes[id].entity;
    if (entities.empty() || entities.back() != entity) entities.push_back(entity);
  }
  return entities;
}

std::vector<MateId> mates_of(const ConstraintGraph& graph, std::span<const EquationId> equations) {
  auto mates = mapped(equations, [&](EquationId id) { return graph.equations[id].mate; });
  sort_unique(mates);
  return mates;
}

std::vector<EntityId> steadiest_entities(const ConstraintGraph& graph, std::span<const MateId> mates) {
  struct Standing {
    std::uint32_t weight = 0;
    llvm::SmallVector<EntityId, 4> neighbours;  ///< At a stated distance.
  };
  llvm::DenseMap<std::uint32_t, Standing> standings;
  std::vector<EntityId> entities;
  for (const MateId id : mates) {
    const auto named = entities_of(graph, id);
    for (const EntityId entity : named) {
      if (!graph.model->entities[entity].has_own_pose()) continue;
      entities.push_back(entity);
      standings[entity.index].weight += graph.space.mates[id].count;
      if (named.size() == 2 && graph.space.mates[id].kind == Distance)
        standings[entity.index].neighbours.push_back(named[entity == named[0] ? 1 : 0]);
    }
  }
  sort_unique(entities);
  std::ranges::stable_sort(entities, std::greater(), [&](EntityId id) {
    return std::tuple(graph.chart(id) == Chart::Body, graph.chart(id) == Chart::Point,
                      standings[id.index].weight);
  });
  const auto bring_forward = [&](std::initializer_list<EntityId> base) {
    std::erase_if(entities, [&](EntityId id) { return llvm::is_contained(base, id); });
    entities.insert(entities.begin(), base);
    return entities;
  };
  if (entities.empty() || graph.model->entities[entities[0]].kind != EntityKind::Point) return entities;

  constexpr std::size_t kMostNeighbours = 12;
  const auto few = [&](EntityId id) {
    const auto found = standings.find(id.index);
    return found == standings.end()
               ? llvm::ArrayRef<EntityId>()
               : llvm::makeArrayRef(found->second.neighbours).take_front(kMostNeighbours);
  };
  const auto at = [&](EntityId id) { return graph.sketch.geometry[id].at; };
  for (const EntityId a : entities) {
    for (const EntityId b : few(a)) {
      for (const EntityId c : few(b)) {
        const double sine = norm(cross(normalized(at(b) - at(a)), normalized(at(c) - at(a))));
        if (c != a && sine > 0.05 && llvm::is_contained(few(c), a)) return bring_forward({a, b, c});
      }
    }
  }
  return few(entities[0]).empty() ? entities : bring_forward({entities[0], few(entities[0])[0]});
}

std::vector<EntityId> base_entities(const ConstraintGraph& graph) {
  std::vector<EntityId> entities = steadiest_entities(graph, mates_of(graph, whole_figure(graph).equations));
  Store<EntityId, bool> listed(graph.model->entities.size());
  for (const EntityId id : entities) listed[id] = true;
  for (const Attribute& attribute : graph.space.attributes) {
    if (attribute.kind == Attribute::Kind::Position && !listed[attribute.entity])
      entities.push_back(attribute.entity);
  }
  return entities;
}

}  // namespace gcs::graph
