// An entity that its own mates leave free can be built last and held there. Peeling those off finishes a tree
// of parts. The loops that are left are held by their joints' variables, or else by the Jacobian's free
// columns.
#include "compiler/planning/spatial/holding.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include "compiler/graph/elimination.h"
#include "compiler/graph/mates.h"
#include "compiler/graph/mobility.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::planning::spatial {
namespace {

using enum Mate::Kind;
using Indices = llvm::SmallVector<std::uint32_t, 8>;

/// An entity in more equations is not tried yet.
constexpr std::size_t kMostRows = 40;
/// A joint that moves more slowly than this, beside the figure, is too near a dead centre to hold it by.
constexpr double kLeastSpeed = 0.05;
/// In entries of the Jacobian, for each joint.
constexpr std::size_t kMostWork = 20000;

class Holds {
 public:
  Holds(Construction& construction, const Block& block, bool keeps_shape);
  void hold_what_is_free();
  void hold_all();

 private:
  struct Edge {
    EntityId to;
    TermVec3 here;
    TermVec3 there;
  };
  struct Member {
    Indices columns;
    Indices rows;
    std::vector<Edge> edges;
    std::size_t open_rows = 0;
    bool peeled = false;
  };

  EntityId owner(std::uint32_t column) const { return graph_.variables[block_.variables[column]].entity; }
  llvm::ArrayRef<std::uint32_t> columns_of(std::uint32_t row) const {
    return llvm::makeArrayRef(jacobian_.columns)
        .slice(jacobian_.starts[row], jacobian_.starts[row + 1] - jacobian_.starts[row]);
  }
  /// Outward from those that are tied to what is known.
  std::vector<EntityId> by_distance();
  /// Of a part of the Jacobian. The columns must be sorted.
  graph::Elimination eliminate(llvm::ArrayRef<std::uint32_t> rows, llvm::ArrayRef<std::uint32_t> columns,
                               graph::Elimination::Order order) const;
  bool peel(EntityId entity, std::vector<EntityId>& waiting);
  /// `rows` are the entity's, if they tie it only to what is built before it.
  void hold(EntityId entity, llvm::ArrayRef<std::uint32_t> columns, llvm::ArrayRef<std::uint32_t> rows = {});
  void hold_turn(EntityId entity, llvm::ArrayRef<std::size_t> spins, llvm::ArrayRef<std::uint32_t> rows);
  /// The turn that a mate of two axes leaves, or the travel that a point on a line does, with its present
  /// value.
  std::optional<std::pair<Mate, Term>> joint_variable(const graph::MateRecord& mate) const;
  /// Holds as many of the loops' joints as leave them solvable, and adds the rows of those.
  void hold_joints(std::vector<std::uint32_t>& rows);
  /// A direction of the sketch, as it turns with a bearing.
  BearingId carried_by(BearingId id, const Vec3& direction) const;
  void add_ways_of_angle(EntityId entity, const graph::MateRecord& mate, std::vector<Mate>& ways) const;
  bool moves_with(EntityId entity, BearingId id) const {
    return std::ranges::any_of(
        graph::attributes_of(graph_, graph_.space.bearings[id].way),
        [&](AttributeId attribute) { return graph_.space.attributes[attribute].entity == entity; });
  }
  /// The distances and offsets from what an entity is mated to, or joined to by an edge.
  std::vector<Mate> ways_to_partners(EntityId entity, llvm::ArrayRef<std::uint32_t> rows) const;
  /// Holds an entity's place by some of those. Does nothing, and returns false, if they are not enough.
  bool hold_by_partners(EntityId entity, llvm::ArrayRef<std::uint32_t> columns,
                        llvm::ArrayRef<std::uint32_t> rows);
  const graph::MateRecord& mate_of(std::uint32_t row) const {
    return graph_.space.mates[graph_.equations[block_.equations[row]].mate];
  }
  Term held(std::string what, double value, double spread) const {
    return keeps_shape_ ? construction_.hold(std::move(what), value, spread)
                        : graph_.formulas->constant(value);
  }
  /// A direction of the sketch, as fixed in a body or the world.
  BearingId fixed_in(EntityId body, const Vec3& direction) const {
    return graph::add_rigid_bearing(
        graph_, body,
        constant(*graph_.formulas, body ? graph_.sketch.geometry[body].axes.to_own(direction) : direction));
  }
  void add(const Mate& mate) const {
    graph_.space.mates[graph::add_mate(graph_, mate, {.role = graph::Equation::Role::Held})].grounded = true;
  }

  Construction& construction_;
  ConstraintGraph& graph_;
  const Block& block_;
  bool keeps_shape_;
  numeric::SparseRows jacobian_;
  llvm::MapVector<std::uint32_t, Member> members_;  ///< By entity.
  std::vector<bool> taken_;                         ///< By row.
};

Holds::Holds(Construction& construction, const Block& block, bool keeps_shape)
    : construction_(construction),
      graph_(construction.graph),
      block_(block),
      keeps_shape_(keeps_shape),
      taken_(block.equations.size()) {
  for (std::uint32_t column = 0; column < block.variables.size(); ++column)
    members_[owner(column).index].columns.push_back(column);
  if (!keeps_shape_) return;
  for (const ConstraintGraph::Arm& arm : graph_.arms()) {
    const auto owner_of = [&](std::size_t end) {
      const VariableId first = graph_.first_variable[arm.ends[end]];
      return first ? graph_.variables[first].entity : arm.ends[end];
    };
    for (const std::size_t end : {0, 1}) {
      if (const auto found = members_.find(owner_of(end).index); found != members_.end())
        found->second.edges.push_back(
            {owner_of(1 - end), graph_.place(arm.ends[end]), graph_.place(arm.ends[1 - end])});
    }
  }
}

std::vector<EntityId> Holds::by_distance() {
  std::vector<EntityId> order;
  llvm::DenseSet<std::uint32_t> reached;
  const auto reach = [&](std::uint32_t row) {
    for (const std::uint32_t column : columns_of(row)) {
      if (reached.insert(owner(column).index).second) order.push_back(owner(column));
    }
  };
  for (std::uint32_t row = 0; row < jacobian_.row_count(); ++row) {
    const MateId mate = graph_.equations[block_.equations[row]].mate;
    const auto is_known = [&](EntityId entity) { return members_.count(entity.index) == 0; };
    if (graph_.space.mates[mate].grounded || std::ranges::any_of(graph::entities_of(graph_, mate), is_known))
      reach(row);
  }
  for (const auto& [index, member] : members_) {
    const auto is_anchored = [&](const Edge& edge) { return members_.count(edge.to.index) == 0; };
    if (std::ranges::any_of(member.edges, is_anchored) && reached.insert(index).second)
      order.emplace_back(index);
  }
  const auto reach_from = [&](const Member& member) {
    std::ranges::for_each(member.rows, reach);
    for (const Edge& edge : member.edges) {
      if (members_.count(edge.to.index) != 0 && reached.insert(edge.to.index).second)
        order.push_back(edge.to);
    }
  };
  std::size_t next = 0;
  for (const auto& [index, member] : members_) {
    for (; next < order.size(); ++next) reach_from(members_[order[next].index]);
    if (reached.insert(index).second) order.emplace_back(index);
  }
  return order;
}

// Places are solved for before turns, so a joint is held by its angle.
graph::Elimination Holds::eliminate(llvm::ArrayRef<std::uint32_t> rows, llvm::ArrayRef<std::uint32_t> columns,
                                    graph::Elimination::Order order) const {
  numeric::SparseRows part{.column_count = static_cast<std::uint32_t>(columns.size())};
  for (const std::uint32_t row : rows) {
    for (std::uint32_t at = jacobian_.starts[row]; at < jacobian_.starts[row + 1]; ++at) {
      const auto* found = std::ranges::lower_bound(columns, jacobian_.columns[at]);
      if (found == columns.end() || *found != jacobian_.columns[at]) continue;
      part.columns.push_back(found - columns.begin());
      part.values.push_back(jacobian_.values[at]);
    }
    part.starts.push_back(part.columns.size());
  }
  std::vector<std::uint32_t> ranks;
  for (const std::uint32_t column : columns)
    ranks.push_back(graph_.variables[block_.variables[column]].kind == graph::Variable::Kind::Spin ? 0 : 1);
  return {part, {}, ranks, order};
}

bool Holds::peel(EntityId entity, std::vector<EntityId>& waiting) {
  Member& member = members_[entity.index];
  if (member.peeled || member.open_rows > kMostRows) return false;
  llvm::erase_if(member.rows, [&](std::uint32_t row) -> bool { return taken_[row]; });
  // A gear is built from the one that drives it, and not the other way round.
  const auto is_driven_by_it = [&](std::uint32_t row) {
    const graph::MateRecord& mate = mate_of(row);
    return mate.kind == Twist && !moves_with(entity, mate.u) && !moves_with(entity, mate.v);
  };
  if (std::ranges::any_of(member.rows, is_driven_by_it)) return false;
  Indices columns;
  for (const std::uint32_t row : member.rows) llvm::append_range(columns, columns_of(row));
  sort_unique(columns);
  const graph::Elimination own =
      eliminate(member.rows, member.columns, graph::Elimination::Order::HighestRank);
  const std::size_t dependent = own.dependent_rows().size();
  if (dependent > 0 &&
      dependent !=
          eliminate(member.rows, columns, graph::Elimination::Order::FewestEntries).dependent_rows().size())
    return false;

  member.peeled = true;
  Indices free;
  for (const std::uint32_t column : own.free_columns()) free.push_back(member.columns[column]);
  hold(entity, free, member.rows);
  for (const std::uint32_t row : member.rows) {
    taken_[row] = true;
    llvm::SmallVector<EntityId, 8> others;
    for (const std::uint32_t column : columns_of(row)) others.push_back(owner(column));
    sort_unique(others);
    for (const EntityId other : others) --members_[other.index].open_rows;
    llvm::append_range(waiting, others);
  }
  return true;
}

// A joint keeps its turn with its partner, however that moves. An axis that the params steer takes a mark
// along.
void Holds::hold_turn(EntityId entity, llvm::ArrayRef<std::size_t> spins,
                      llvm::ArrayRef<std::uint32_t> rows) {
  if (spins.empty()) return;
  const Axes<double>& axes = graph_.sketch.geometry[entity].axes;
  const BearingId direction = graph_.space.entity_bearings[entity];
  const auto own = [&](const Vec3& vector) { return direction ? direction : fixed_in(entity, vector); };
  EntityId partner;
  BearingId hinge;
  for (const std::uint32_t row : rows) {
    const graph::MateRecord& mate = mate_of(row);
    for (const EntityId other : graph::entities_of(graph_, graph_.equations[block_.equations[row]].mate)) {
      if (keeps_shape_ && other != entity && graph_.chart(other) == graph::Chart::Body) partner = other;
    }
    if (mate.kind != Parallel || direction) continue;
    const bool by_u = graph_.space.bearings[mate.u].body == entity;
    if (by_u != (graph_.space.bearings[mate.v].body == entity)) hinge = by_u ? mate.v : mate.u;
  }
  const auto keep = [&](const Vec3& vector) {
    add({.kind = Parallel,
         .u = own(vector),
         .v = fixed_in(partner, vector),
         .value = graph_.formulas->constant(0)});
  };
  if (spins.size() > 1) keep(axes[3 - spins[0] - spins[1]]);
  if (spins.size() > 2) keep(axes.x);
  if (spins.size() > 1) return;

  Vec3 mark = direction ? axes.z : axes_about(axes[spins[0]]).x;
  BearingId reference;
  if (hinge) {
    const graph::Bearing axis = graph_.space.bearings[hinge];
    const Axes<Term> about = axes_about(graph_, hinge);
    mark = value_of(about.x);
    reference = axis.is_rigid() ? graph::add_rigid_bearing(graph_, axis.body, axes_about(axis.own).y)
                                : graph_.space.bearings.add({.way = about.y});
  } else {
    reference = fixed_in(partner, cross(axes[spins[0]], mark));
  }
  add({.kind = Angle,
       .u = own(mark),
       .v = reference,
       .value = held("the turn of " + graph_.model->entities[entity].name, 90, 90)});
}

BearingId Holds::carried_by(BearingId id, const Vec3& direction) const {
  if (const graph::Bearing bearing = graph_.space.bearings[id]; bearing.is_rigid())
    return fixed_in(bearing.body, direction);
  const Axes<Term> axes = axes_about(graph_, id);
  const Vec3 own = axes.map([](Term part) { return part.value(); }).to_own(direction);
  return graph_.space.bearings.add({.way = axes(constant(*graph_.formulas, own))});
}

// An edge at an angle to an axis keeps its length, and the plane through that axis in which it lies.
void Holds::add_ways_of_angle(EntityId entity, const graph::MateRecord& mate, std::vector<Mate>& ways) const {
  for (const auto& [edge, axis] : {std::pair(mate.u, mate.v), {mate.v, mate.u}}) {
    const graph::Bearing bearing = graph_.space.bearings[edge];
    if (bearing.points.size() != 2) continue;
    ways.push_back({Distance, bearing.points[0], bearing.points[1]});
    const Vec3 normal = cross(normalized(gcs::value_of(bearing.way)),
                              normalized(gcs::value_of(graph_.space.bearings[axis].way)));
    if (!moves_with(entity, axis) && norm(normal) > 1e-3)
      ways.push_back({Offset, bearing.points[0], bearing.points[1], carried_by(axis, normalized(normal))});
  }
}

std::vector<Mate> Holds::ways_to_partners(EntityId entity, llvm::ArrayRef<std::uint32_t> rows) const {
  std::vector<Mate> ways;
  std::vector<Mate> in_world;
  const auto add_in_world = [&](const TermVec3& a, const TermVec3& b) {
    for (std::uint32_t axis = 0; axis < 3; ++axis) in_world.push_back({Offset, a, b, BearingId(axis)});
  };
  for (const std::uint32_t row : rows) {
    const graph::MateRecord mate = mate_of(row);
    if (mate.first != block_.equations[row]) continue;
    if (mate.v) add_ways_of_angle(entity, mate, ways);
    if (!mate.a.x) continue;
    if (mate.u) {
      ways.push_back({Offset, mate.a, mate.b, mate.u});
      const graph::Bearing bearing = graph_.space.bearings[mate.u];
      const bool has_frame = mate.kind != OnLine && (bearing.is_rigid() || !moves_with(entity, mate.u));
      for (std::size_t i = 0; has_frame && i < 2; ++i) {
        const Vec3 across = gcs::value_of(axes_about(graph_, mate.u)[i]);
        ways.push_back({Offset, mate.a, mate.b, carried_by(mate.u, across)});
      }
    }
    add_in_world(mate.a, mate.b);
  }
  for (const Edge& edge : members_.find(entity.index)->second.edges) {
    const auto other = members_.find(edge.to.index);
    if (other != members_.end() && other->second.peeled) continue;
    ways.push_back({Distance, edge.here, edge.there});
    add_in_world(edge.here, edge.there);
  }
  llvm::append_range(ways, in_world);
  // The point that stands for a free line or plane has no place along it.
  std::erase_if(ways, [&](const Mate& way) {
    return std::ranges::any_of(graph::attributes_of(graph_, way.a - way.b), [&](AttributeId id) {
      const Entity& owner = graph_.model->entities[graph_.space.attributes[id].entity];
      return graph_.space.entity_bearings[graph_.space.attributes[id].entity] &&
             (graph_.space.attributes[id].entity == entity || !owner.placement.exact);
    });
  });
  return ways;
}

bool Holds::hold_by_partners(EntityId entity, llvm::ArrayRef<std::uint32_t> columns,
                             llvm::ArrayRef<std::uint32_t> rows) {
  std::vector<VariableId> variables;
  for (const std::uint32_t column : members_[entity.index].columns) {
    const VariableId id = block_.variables[column];
    if (graph_.variables[id].kind != graph::Variable::Kind::Spin || !llvm::is_contained(columns, column))
      variables.push_back(id);
  }
  const std::vector<Mate> ways = ways_to_partners(entity, rows);
  std::vector<Term> lengths;
  for (const std::uint32_t row : rows) lengths.push_back(graph_.residual(block_.equations[row]));
  for (const Mate& way : ways) lengths.push_back(graph::measure_mate(graph_, way));
  const std::vector<graph::Mobility::Row> slopes =
      graph::rows_of(graph::jacobian_of(graph_, variables, lengths));
  graph::Mobility mobility({slopes.data(), rows.size()}, variables.size());
  std::vector<std::size_t> taken;
  for (std::size_t i = rows.size(); i < slopes.size() && mobility.freedom() > 0; ++i) {
    graph::Mobility::Row left = mobility.reduce(slopes[i], SIZE_MAX)->row;
    if (graph::strength_of(left) < 0.5) continue;
    mobility.add(std::move(left));
    taken.push_back(i);
  }
  if (mobility.freedom() > 0) return false;
  for (const std::size_t i : taken) {
    Mate way = ways[i - rows.size()];
    way.value =
        held("the place of " + graph_.model->entities[entity].name, lengths[i].value(), graph_.sketch.size);
    add(way);
  }
  return true;
}

void Holds::hold(EntityId entity, llvm::ArrayRef<std::uint32_t> columns, llvm::ArrayRef<std::uint32_t> rows) {
  const Geometry& pose = graph_.sketch.geometry[entity];
  const auto is_spin = [&](std::uint32_t column) {
    return graph_.variables[block_.variables[column]].kind == graph::Variable::Kind::Spin;
  };
  const bool placed =
      std::ranges::all_of(columns, is_spin) ||
      (keeps_shape_ && members_[entity.index].peeled && hold_by_partners(entity, columns, rows));
  llvm::SmallVector<std::size_t, 3> spins;
  for (const std::uint32_t column : columns) {
    const VariableId id = block_.variables[column];
    if (is_spin(column))
      spins.push_back(id.index - graph_.space.attributes[graph_.space.own[entity].turn].first_variable.index);
    if (is_spin(column) || placed) continue;
    const graph::Variable::Kind of_kind = graph_.variables[id].kind;
    if (of_kind == graph::Variable::Kind::Radius) {
      add({.value = graph_.shapes[entity].back() - held(graph_.describe(id), pose.radius, pose.radius)});
      continue;
    }
    const std::size_t position = id.index - graph_.first_variable[entity].index;
    const Vec3 along = of_kind != graph::Variable::Kind::Offset
                           ? kUnturned[position]
                           : pose.axes[graph_.chart(entity) == graph::Chart::Plane ? 2 : position];
    add({Offset,
         graph_.shape_vector(entity),
         constant(*graph_.formulas, pose.at),
         fixed_in({}, along),
         {},
         held(graph_.describe(id), 0, graph_.sketch.size)});
  }
  hold_turn(entity, spins, rows);
}

std::optional<std::pair<Mate, Term>> Holds::joint_variable(const graph::MateRecord& mate) const {
  const auto is_rigid = [&](BearingId id) { return graph_.space.bearings[id].is_rigid(); };
  if (mate.kind == OnLine && is_rigid(mate.u)) {
    const Mate travel{Offset, mate.a, mate.b, mate.u};
    return std::pair(travel, graph::measure_mate(graph_, travel));
  }
  if (mate.kind != Parallel || !is_rigid(mate.u) || !is_rigid(mate.v)) return std::nullopt;
  const auto across = [&](BearingId axis, std::size_t which) {
    const graph::Bearing bearing = graph_.space.bearings[axis];
    return graph::add_rigid_bearing(graph_, bearing.body, axes_about(bearing.own)[which]);
  };
  const Mate turn{.kind = Twist, .u = across(mate.u, 0), .v = across(mate.v, 0), .w = across(mate.u, 1)};
  return std::pair(turn, graph::measure_mate(graph_, turn));
}

// A joint with the ground goes first, as the one that a motor would drive.
void Holds::hold_joints(std::vector<std::uint32_t>& rows) {
  std::vector<std::uint32_t> firsts = rows;
  std::erase_if(firsts, [&](std::uint32_t row) { return mate_of(row).first != block_.equations[row]; });
  std::ranges::stable_sort(firsts, {}, [&](std::uint32_t row) { return columns_of(row).size(); });
  std::vector<std::pair<Mate, Term>> joints;
  std::vector<Term> lengths;
  std::vector<EntityId> bodies;
  for (const std::uint32_t row : firsts) {
    const auto joint =
        columns_of(row).empty() ? std::nullopt : joint_variable(graph::MateRecord(mate_of(row)));
    if (!joint) continue;
    joints.push_back(*joint);
    lengths.push_back((joint->first.kind == Twist ? numeric::kRadiansPerDegree * graph_.sketch.size : 1) *
                      joint->second);
    bodies.push_back(owner(columns_of(row).back()));
  }
  if (joints.empty()) return;
  const std::vector<graph::Mobility::Row> all = graph::rows_of(jacobian_);
  graph::Mobility mobility(mapped(rows, [&](std::uint32_t row) { return all[row]; }),
                           block_.variables.size());
  const std::vector<graph::Mobility::Row> slopes =
      graph::rows_of(graph::jacobian_of(graph_, block_.variables, lengths));
  for (std::size_t i = 0; i < joints.size(); ++i) {
    const std::optional<graph::Mobility::Reduced> left = mobility.reduce(slopes[i], kMostWork);
    if (!left || graph::strength_of(left->row) < kLeastSpeed) continue;
    mobility.add(left->row);
    auto [mate, value] = joints[i];
    mate.value = held(
        (mate.kind == Twist ? "the turn of " : "the travel of ") + graph_.model->entities[bodies[i]].name,
        value.value(), mate.kind == Twist ? 90 : graph_.sketch.size);
    add(mate);
    rows.push_back(jacobian_.row_count());
    for (const auto& [column, slope] : slopes[i]) {
      jacobian_.columns.push_back(column);
      jacobian_.values.push_back(slope);
    }
    jacobian_.starts.push_back(jacobian_.columns.size());
  }
}

void Holds::hold_all() {
  for (const auto& [index, member] : members_) hold(EntityId(index), member.columns);
}

void Holds::hold_what_is_free() {
  jacobian_ = graph::jacobian_of(graph_, block_, graph_.sketched());
  for (std::uint32_t row = 0; row < jacobian_.row_count(); ++row) {
    for (const std::uint32_t column : columns_of(row)) {
      Member& member = members_[owner(column).index];
      if (member.rows.empty() || member.rows.back() != row) member.rows.push_back(row);
      member.open_rows = member.rows.size();
    }
  }
  std::vector<EntityId> order = by_distance();
  std::ranges::reverse(order);
  llvm::DenseMap<std::uint32_t, std::size_t> positions;
  for (std::size_t i = 0; i < order.size(); ++i) positions[order[i].index] = i;
  // The farthest goes first, and those that it frees as soon as their turn has passed.
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (std::vector<EntityId> waiting{order[i]}; !waiting.empty();) {
      const EntityId entity = waiting.back();
      waiting.pop_back();
      if (positions[entity.index] <= i && peel(entity, waiting)) sort_unique(waiting);
    }
  }

  std::vector<std::uint32_t> rows;
  std::vector<std::uint32_t> columns;
  for (std::uint32_t row = 0; row < taken_.size(); ++row) {
    if (!taken_[row]) rows.push_back(row);
  }
  for (std::uint32_t column = 0; column < block_.variables.size(); ++column) {
    if (!members_[owner(column).index].peeled) columns.push_back(column);
  }
  hold_joints(rows);
  const graph::Elimination core = eliminate(rows, columns, graph::Elimination::Order::FewestEntries);
  llvm::MapVector<std::uint32_t, Indices> free;
  for (const std::uint32_t column : core.free_columns())
    free[owner(columns[column]).index].push_back(columns[column]);
  for (const auto& [index, own] : free) hold(EntityId(index), own);
}

}  // namespace

std::vector<EquationId> add_holds(Construction& construction, const Block& block, Holding holding) {
  const ConstraintGraph& graph = construction.graph;
  std::size_t next = graph.equations.size();
  Holds holds(construction, block, holding == Holding::Shape);
  holding == Holding::Everything ? holds.hold_all() : holds.hold_what_is_free();
  std::vector<EquationId> added;
  for (; next < graph.equations.size(); ++next) added.emplace_back(next);
  return added;
}

}  // namespace gcs::planning::spatial
