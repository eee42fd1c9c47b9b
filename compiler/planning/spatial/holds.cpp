#include "compiler/planning/spatial/holds.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include "compiler/graph/elimination.h"
#include "compiler/graph/mates.h"
#include "compiler/model/sort_unique.h"

namespace gcs::spatial {
namespace {

using enum Mate::Kind;
using Indices = llvm::SmallVector<std::uint32_t, 8>;

/// An entity in more equations is not tried yet.
constexpr std::size_t kMostRows = 40;

class Holds {
 public:
  Holds(ConstraintGraph& graph, const Block& block);
  void hold_what_is_free();
  void hold_all();

 private:
  struct Member {
    Indices columns;
    Indices rows;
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
  Elimination eliminate(llvm::ArrayRef<std::uint32_t> rows, llvm::ArrayRef<std::uint32_t> columns,
                        Elimination::Order order) const;
  bool peel(EntityId entity, std::vector<EntityId>& waiting);
  /// `rows` are the entity's, if they tie it only to what is built before it.
  void hold(EntityId entity, llvm::ArrayRef<std::uint32_t> columns, llvm::ArrayRef<std::uint32_t> rows = {});
  void hold_turn(EntityId entity, llvm::ArrayRef<std::size_t> spins, llvm::ArrayRef<std::uint32_t> rows);
  /// A direction of the sketch, as fixed in a body or the world.
  BearingId fixed_in(EntityId body, const Vec3& direction) const {
    return add_rigid_bearing(
        graph_, body,
        constant(*graph_.formulas, body ? graph_.sketch.poses[body].axes.to_own(direction) : direction));
  }
  void add(const Mate& mate) const {
    graph_.space.mates[add_mate(graph_, mate, {.role = Equation::Role::Held})].grounded = true;
  }

  ConstraintGraph& graph_;
  const Block& block_;
  SparseRows jacobian_;
  llvm::MapVector<std::uint32_t, Member> members_;  ///< By entity.
  std::vector<bool> taken_;                         ///< By row.
};

Holds::Holds(ConstraintGraph& graph, const Block& block)
    : graph_(graph), block_(block), taken_(block.equations.size()) {
  for (std::uint32_t column = 0; column < block.variables.size(); ++column)
    members_[owner(column).index].columns.push_back(column);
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
    if (graph_.space.mates[mate].grounded || std::ranges::any_of(entities_of(graph_, mate), is_known))
      reach(row);
  }
  std::size_t next = 0;
  for (const auto& [index, member] : members_) {
    for (; next < order.size(); ++next) std::ranges::for_each(members_[order[next].index].rows, reach);
    if (reached.insert(index).second) order.emplace_back(index);
  }
  return order;
}

// Places are solved for before turns, so a joint is held by its angle.
Elimination Holds::eliminate(llvm::ArrayRef<std::uint32_t> rows, llvm::ArrayRef<std::uint32_t> columns,
                             Elimination::Order order) const {
  SparseRows part{.column_count = static_cast<std::uint32_t>(columns.size())};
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
    ranks.push_back(graph_.variables[block_.variables[column]].kind == Variable::Kind::Spin ? 0 : 1);
  return {part, {}, ranks, order};
}

bool Holds::peel(EntityId entity, std::vector<EntityId>& waiting) {
  Member& member = members_[entity.index];
  if (member.peeled || member.open_rows > kMostRows) return false;
  llvm::erase_if(member.rows, [&](std::uint32_t row) -> bool { return taken_[row]; });
  Indices columns;
  for (const std::uint32_t row : member.rows) llvm::append_range(columns, columns_of(row));
  sort_unique(columns);
  const Elimination own = eliminate(member.rows, member.columns, Elimination::Order::HighestRank);
  const std::size_t dependent = own.dependent_rows().size();
  if (dependent > 0 &&
      dependent != eliminate(member.rows, columns, Elimination::Order::FewestEntries).dependent_rows().size())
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

// A hinge keeps its angle with its partner, however that moves.
void Holds::hold_turn(EntityId entity, llvm::ArrayRef<std::size_t> spins,
                      llvm::ArrayRef<std::uint32_t> rows) {
  const Axes<double>& axes = graph_.sketch.poses[entity].axes;
  const BearingId direction = graph_.space.entity_bearings[entity];
  const auto own = [&](const Vec3& vector) { return direction ? direction : fixed_in(entity, vector); };
  const auto keep = [&](const Vec3& vector) {
    add({.kind = Parallel,
         .u = own(vector),
         .v = fixed_in({}, vector),
         .value = graph_.formulas->constant(0)});
  };
  if (spins.size() > 1) keep(axes[3 - spins[0] - spins[1]]);
  if (spins.size() > 2) keep(axes.x);
  if (spins.size() != 1) return;

  Vec3 axis = axes[spins[0]];
  EntityId partner;
  for (const std::uint32_t row : rows) {
    const MateRecord& mate = graph_.space.mates[graph_.equations[block_.equations[row]].mate];
    if (mate.kind != Parallel || direction) continue;
    const Bearing& u = graph_.space.bearings[mate.u];
    const Bearing& v = graph_.space.bearings[mate.v];
    if ((u.body == entity) == (v.body == entity) || !u.is_rigid() || !v.is_rigid()) continue;
    axis = value_of(u.unit());
    partner = u.body == entity ? v.body : u.body;
  }
  const Vec3 mark = direction ? axes.z : axes_about(axis).x;
  add({.kind = Angle,
       .u = own(mark),
       .v = fixed_in(partner, cross(axis, mark)),
       .value = graph_.formulas->constant(90)});
}

void Holds::hold(EntityId entity, llvm::ArrayRef<std::uint32_t> columns, llvm::ArrayRef<std::uint32_t> rows) {
  Formulas& formulas = *graph_.formulas;
  const Pose& pose = graph_.sketch.poses[entity];
  const EntityKind kind = graph_.model->entities[entity].kind;
  llvm::SmallVector<std::size_t, 3> spins;
  for (const std::uint32_t column : columns) {
    const VariableId id = block_.variables[column];
    const Variable::Kind of_kind = graph_.variables[id].kind;
    const std::size_t position = id.index - graph_.first_variable[entity].index;
    if (of_kind == Variable::Kind::Spin) {
      spins.push_back(id.index - graph_.space.attributes[graph_.space.own[entity].turn].first_variable.index);
    } else if (of_kind == Variable::Kind::Radius) {
      add({.value = graph_.shapes[entity].back() + -pose.radius});
    } else {
      const Vec3 along = of_kind != Variable::Kind::Offset
                             ? kUnturned[position]
                             : pose.axes[kind == EntityKind::Plane ? 2 : position];
      add({Offset,
           graph_.shape_vector(entity),
           constant(formulas, pose.at()),
           fixed_in({}, along),
           {},
           formulas.constant(0)});
    }
  }
  hold_turn(entity, spins, rows);
}

void Holds::hold_all() {
  for (const auto& [index, member] : members_) hold(EntityId(index), member.columns);
}

void Holds::hold_what_is_free() {
  jacobian_ = jacobian_of(graph_, block_, graph_.sketched());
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
  const Elimination core = eliminate(rows, columns, Elimination::Order::FewestEntries);
  llvm::MapVector<std::uint32_t, Indices> free;
  for (const std::uint32_t column : core.free_columns())
    free[owner(columns[column]).index].push_back(columns[column]);
  for (const auto& [index, own] : free) hold(EntityId(index), own);
}

}  // namespace

std::vector<EquationId> add_holds(ConstraintGraph& graph, const Block& block, bool all) {
  std::size_t next = graph.equations.size();
  Holds holds(graph, block);
  all ? holds.hold_all() : holds.hold_what_is_free();
  std::vector<EquationId> added;
  for (; next < graph.equations.size(); ++next) added.emplace_back(next);
  return added;
}

}  // namespace gcs::spatial
