// Writes a figure in space into a graph.
#include "compiler/graph/chart.h"
#include "compiler/graph/mates.h"
#include "compiler/graph/statement_builder.h"
#include "compiler/model/joints.h"

namespace gcs::graph {
namespace {

using Role = Equation::Role;

class SpatialBuilder final : public StatementBuilder<MateWriter> {
 public:
  SpatialBuilder(const Incidence& incidence, const GraphOptions& options, ConstraintGraph& graph)
      : StatementBuilder(incidence, options, graph),
        space_(graph.space),
        stand_ins_(model().entities.size()) {}

  void build();

  Term distance(EntityId a, EntityId b) override { return length_of(graph(), position(a) - position(b)); }
  Term radius(EntityId round) override { return graph().shapes[round].back(); }
  void zero(Term length) override { add({.value = length}); }
  void same_point(EntityId a, EntityId b) override;
  void pin(EntityId id) override {
    if (!entity(id).placement.exact && entity(id).placement.given()) place(id);
  }
  TermVec3 position(EntityId id) override;
  BearingId bearing(EntityId id) override;
  BearingId bearing(EntityId from, EntityId to) override { return bearing_of({from, to}); }
  BearingId world_axis(std::size_t axis) override {
    grounded_ = true;
    return BearingId(axis);
  }
  BearingId frame_axis(EntityId frame, std::size_t axis) override {
    position(frame);
    is_joint_ = true;
    return BearingId(frame_bearings_.lookup(frame.index).index + axis);
  }
  double size() const override { return graph().sketch.size; }
  BearingId common_normal(BearingId u, BearingId v) override;
  TermVec3 unit(BearingId id) override { return space_.bearings[id].unit(); }
  Term measure(const Mate& mate) override { return measure_mate(graph(), mate); }
  void add(const Mate& mate) override;
  void presume(const Mate& mate) override;

 private:
  void begin(StatementId statement, Role role) override {
    StatementBuilder::begin(statement, role);
    grounded_ = is_joint_ = false;
  }
  bool has_variables(EntityId id) const {
    return !entity(id).built_in() && !entity(id).body && !entity(id).is_through_points() &&
           !entity(id).is(kFrame) && stand_ins_[id] == id;
  }
  TermVec3 placed_vector(EntityId id, llvm::ArrayRef<ExprId> parts) {
    return {placed(id, parts[0]), placed(id, parts[1]), placed(id, parts[2])};
  }
  /// Between two points, or the normal of three.
  BearingId bearing_of(llvm::ArrayRef<EntityId> points);

  void merge_points();
  void add_variables(EntityId id);
  void add_coordinates();
  void add_own_shape(EntityId id);
  void add_frame_axes(EntityId id);
  void add_derived_shape(EntityId id);
  void place(EntityId id);

  Space& space_;
  /// For each point, the one that it is merged with.
  Store<EntityId, EntityId> stand_ins_;
  llvm::DenseMap<std::pair<std::uint32_t, std::uint32_t>, BearingId> spans_;
  llvm::DenseMap<std::uint32_t, BearingId> frame_bearings_;  ///< Of its x axis, which y and z follow.
  bool is_joint_ = false;                                    ///< Whether the statement is about frames.
  bool grounded_ = false;  ///< Whether the statement has referred to the world.
};

// A member or the origin has no variables to give up, so it stands in for the free points that coincide with
// it.
void SpatialBuilder::merge_points() {
  Store<EntityId, EntityId> best(model().entities.size());
  const auto is_given = [&](EntityId id) { return entity(id).body || entity(id).built_in(); };
  for (const EntityId id : model().entities.ids()) {
    EntityId& chosen = best[incidence().representative(id)];
    if (!chosen || (is_given(id) && !is_given(chosen))) chosen = id;
  }
  for (const EntityId id : model().entities.ids()) {
    const bool merges = options().merge_points && is(id, EntityKind::Point) && !is_given(id);
    stand_ins_[id] = merges ? best[incidence().representative(id)] : id;
    if (stand_ins_[id] != id) --graph().idle_statements;
  }
}

void SpatialBuilder::add_variables(EntityId id) {
  using enum Variable::Kind;
  const Geometry& pose = graph().sketch.geometry[id];
  const double size = graph().sketch.size;
  graph().first_variable[id] = VariableId(graph().variables.size());
  const auto add_attribute = [&](Attribute::Kind kind,
                                 std::initializer_list<std::pair<Variable::Kind, double>> variables) {
    const AttributeId added = space_.attributes.add({kind, id, CoordinateId(space_.owners.size()),
                                                     VariableId(graph().variables.size()),
                                                     static_cast<std::uint32_t>(variables.size())});
    space_.owners.resize(space_.owners.size() + space_.attributes[added].size(), added);
    (space_.attributes[added].is_turn() ? space_.own[id].turn : space_.own[id].place) = added;
    for (const auto& [variable, value] : variables) {
      const double scale = variable == Spin ? size : 1;
      graph().variables.add({variable, id, graph().formulas->variable(value, size / scale), scale});
    }
  };
  if (entity(id).has_own_radius()) return add_attribute(Attribute::Kind::Radius, {{Radius, pose.radius}});
  const Chart chart = graph().chart(id);
  if (has_position(chart))
    add_attribute(Attribute::Kind::Position, {{X, pose.at.x}, {Y, pose.at.y}, {Z, pose.at.z}});
  if (chart == Chart::Line) add_attribute(Attribute::Kind::Position, {{Offset, 0}, {Offset, 0}});
  if (chart == Chart::Plane) add_attribute(Attribute::Kind::Position, {{Offset, 0}});
  if (chart == Chart::Body) add_attribute(Attribute::Kind::Rotation, {{Spin, 0}, {Spin, 0}, {Spin, 0}});
  if (is_axial(chart)) add_attribute(Attribute::Kind::Direction, {{Spin, 0}, {Spin, 0}});
}

void SpatialBuilder::add_coordinates() {
  std::vector<Term> coordinates;
  const auto append = [&](const TermVec3& vector) {
    coordinates.insert(coordinates.end(), {vector.x, vector.y, vector.z});
  };
  const auto fixed = [&](double value) { return constant(value); };
  for (const EntityId id : model().entities.ids()) {
    if (!has_variables(id)) continue;
    llvm::SmallVector<Term, 6> variables;
    for (const VariableId variable : graph().variables_of(id))
      variables.push_back(graph().variables[variable].term);
    if (entity(id).has_own_radius()) {
      coordinates.push_back(variables[0]);
      continue;
    }
    const Chart chart = graph().chart(id);
    const Geometry& pose = graph().sketch.geometry[id];
    const Frame<Term> frame =
        charted<Term>(chart, {pose.at.map(fixed), pose.axes.map(fixed)}, variables, constant(0));
    append(frame.at);
    if (chart == Chart::Body) std::ranges::for_each(std::array{frame.axes.x, frame.axes.y}, append);
    if (chart != Chart::Point) append(frame.axes.z);
  }
  graph().first_coordinate = graph().formulas->size();
  graph().coordinate_count = coordinates.size();
  for (const Term coordinate : coordinates) graph().formulas->opaque_copy(coordinate);
}

void SpatialBuilder::add_own_shape(EntityId id) {
  const Entity& declared = entity(id);
  auto& shape = graph().shapes[id];
  const auto append = [&](const TermVec3& vector) { shape.append({vector.x, vector.y, vector.z}); };
  if (has_variables(id)) {
    // A body's shape has no z axis.
    const CoordinateId first = space_.attributes[space_.own[id].place].first;
    const AttributeId turn = space_.own[id].turn;
    const std::size_t count = 3 + (turn ? std::min(space_.attributes[turn].size(), 6U) : 0);
    for (std::size_t i = 0; i < count; ++i) shape.push_back(graph().term(CoordinateId(first.index + i)));
    if (is_axial(graph().chart(id)))
      space_.entity_bearings[id] = space_.bearings.add({.way = graph().shape_vector(id, 1)});
    return;
  }
  const TermVec3 own = placed_vector(id, declared.placement.at);
  append(declared.body ? graph().shape_vector(declared.body) + axes_of(graph(), declared.body)(own) : own);
  if (declared.is(kFrame)) return add_frame_axes(id);
  if (!is_axial(graph().chart(id))) return;
  const TermVec3 direction = normalized(placed_vector(id, declared.placement.direction));
  space_.entity_bearings[id] = add_rigid_bearing(graph(), declared.body, direction);
  append(unit(space_.entity_bearings[id]));
}

void SpatialBuilder::add_frame_axes(EntityId id) {
  const Placement& placement = entity(id).placement;
  const Axes<Term> axes = joint::frame_axes(
      placement.direction.empty() ? unit(BearingId(2)) : placed_vector(id, placement.direction),
      placement.x_axis.empty() ? std::nullopt : std::optional(placed_vector(id, placement.x_axis)));
  frame_bearings_[id.index] = BearingId(space_.bearings.size());
  for (std::size_t i = 0; i < 3; ++i) {
    const TermVec3 axis = unit(add_rigid_bearing(graph(), entity(id).body, axes[i]));
    if (i < 2) graph().shapes[id].append({axis.x, axis.y, axis.z});
  }
}

void SpatialBuilder::add_derived_shape(EntityId id) {
  const Entity& declared = entity(id);
  auto& shape = graph().shapes[id];
  const auto append = [&](const TermVec3& vector) { shape.append({vector.x, vector.y, vector.z}); };
  append(position(declared.parts[0]));
  switch (declared.kind) {
    using enum EntityKind;
    case Segment:
      return append(position(declared.parts[1]));
    case Line:
    case Plane:
    case Cylinder:
      append(unit(bearing(id)));
      break;
    case Sphere:
      break;
    case Point:
    case Body:
    case EntityKind::Frame:
    case Circle:
    case Arc:
      llvm_unreachable("it has a pose of its own, or is only in the plane");
  }
  if (!declared.has_own_radius()) return;
  shape.push_back(declared.body ? placed(id, declared.placement.radius)
                                : graph().term(space_.attributes[space_.own[id].place].first));
}

TermVec3 SpatialBuilder::position(EntityId id) {
  while (!entity(id).has_own_pose()) id = entity(id).parts[0];
  grounded_ |= entity(stand_ins_[id]).built_in() || (entity(id).is(kFrame) && !entity(id).body);
  return graph().shape_vector(id);
}

BearingId SpatialBuilder::bearing(EntityId id) {
  if (is(id, EntityKind::Cylinder)) id = center(id);
  grounded_ |= entity(id).built_in();
  for (const EntityId part : entity(id).parts) position(part);
  BearingId& own = space_.entity_bearings[id];
  if (!own) own = bearing_of(entity(id).parts);
  return own;
}

BearingId SpatialBuilder::bearing_of(llvm::ArrayRef<EntityId> points) {
  const EntityId body = entity(stand_ins_[points[0]]).body;
  const bool rigid =
      body && std::ranges::all_of(points, [&](EntityId id) { return entity(stand_ins_[id]).body == body; });
  llvm::SmallVector<TermVec3, 0> at;
  for (const EntityId id : points)
    at.push_back(rigid ? placed_vector(stand_ins_[id], entity(stand_ins_[id]).placement.at) : position(id));
  const std::pair ends(stand_ins_[points[0]].index, stand_ins_[points[1]].index);
  if (points.size() == 2 && spans_.count(ends) != 0) return spans_[ends];
  const TermVec3 way = points.size() == 2 ? at[1] - at[0] : cross(at[1] - at[0], at[2] - at[0]);
  const BearingId added =
      rigid ? add_rigid_bearing(graph(), body, normalized(way))
            : space_.bearings.add({.way = way, .length = length_of(graph(), way), .points = at});
  if (points.size() == 2) spans_[ends] = added;
  return added;
}

BearingId SpatialBuilder::common_normal(BearingId u, BearingId v) {
  const TermVec3 way = cross(unit(u), unit(v));
  return space_.bearings.add({.way = way, .length = length_of(graph(), way)});
}

void SpatialBuilder::same_point(EntityId a, EntityId b) {
  if (stand_ins_[a] != stand_ins_[b]) add({Mate::Kind::Together, position(a), position(b)});
}

void SpatialBuilder::add(const Mate& mate) {
  space_.mates[add_mate(graph(), mate, current())].grounded = grounded_;
  // Its equations allow either sense.
  if (mate.kind == Mate::Kind::Parallel && mate.value)
    require(CheckKind::AgreesAngle, measure(mate) - mate.value,
            is_joint_ ? "the axis of this joint" : "this angle");
}

void SpatialBuilder::presume(const Mate& mate) {
  if (measuring()) {
    const Term sine = mate.kind == Mate::Kind::Parallel ? norm(cross(unit(mate.u), unit(mate.v)))
                                                        : dot(unit(mate.u), unit(mate.v));
    require(CheckKind::AgreesAngle, (1 / numeric::kRadiansPerDegree) * sine,
            "the parallelism that this distance needs");
    return;
  }
  const Role role = std::exchange(current().role, Role::Presumed);
  add(mate);
  current().role = role;
}

void SpatialBuilder::place(EntityId id) {
  const Placement& placement = entity(id).placement;
  if (placement.radius) {
    zero(radius(id) - placed(id, placement.radius));
    return;
  }
  Axes<Term> axes = kUnturned.map([&](double value) { return constant(value); });
  const TermVec3 direction =
      placement.direction.empty() ? axes.z : normalized(placed_vector(id, placement.direction));
  if (placement.turn) {
    const TermVec2 half = heading(0.5 * placed(id, placement.turn));
    axes = rotation_of(half.x, half.y * direction);
  } else {
    axes.z = direction;
  }
  add_pin(graph(), id, placed_vector(id, placement.at), axes, current());
}

void SpatialBuilder::build() {
  const auto ids = model().entities.ids();
  space_.own.resize(model().entities.size());
  space_.entity_bearings.resize(model().entities.size());
  for (std::size_t axis = 0; axis < 3; ++axis)
    add_rigid_bearing(graph(), {}, gcs::constant(*graph().formulas, kUnturned[axis]));
  merge_points();
  for (const EntityId id : ids) {
    if (has_variables(id)) add_variables(id);
  }
  add_coordinates();
  for (const EntityId id : ids) {
    if (entity(id).has_own_pose() && stand_ins_[id] == id) add_own_shape(id);
  }
  for (const EntityId id : ids) {
    if (!entity(id).has_own_pose()) add_derived_shape(id);
    if (stand_ins_[id] == id) continue;
    graph().shapes[id] = graph().shapes[stand_ins_[id]];
    graph().first_variable[id] = graph().first_variable[stand_ins_[id]];
  }
  for (const EntityId id : ids) {
    const Entity& declared = entity(id);
    if (declared.built_in()) continue;
    begin(declared.statement, Role::Intrinsic);
    if (declared.placement.exact && !declared.body && !declared.is(kFrame)) place(id);
    if (is_round(id)) require(CheckKind::Positive, radius(id), "the radius of " + declared.name);
    if (!declared.is(kPlane) || !declared.is_through_points()) continue;
    const TermVec3 corner = position(declared.parts[0]);
    const TermVec3 side = position(declared.parts[1]) - corner;
    require(CheckKind::Positive, norm(cross(side, position(declared.parts[2]) - corner)) / norm(side),
            "the width of the triangle of " + declared.name);
  }
  write_constraints();
  write_measures();
}

}  // namespace

void build_spatial_graph(const Incidence& incidence, const GraphOptions& options, ConstraintGraph& graph) {
  SpatialBuilder(incidence, options, graph).build();
}

}  // namespace gcs::graph
