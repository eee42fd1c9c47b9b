#include "compiler/planning/planar/solved_cluster.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/graph/rigid_motions.h"

namespace gcs::planning::planar {
namespace {

Term value_in(const ConstraintGraph& graph, const SolvedCluster& child, Term measured) {
  return graph.formulas->substitute(measured, [&](Slot slot) {
    const VariableId variable = graph.variable_at(slot);
    return variable ? child.values.lookup(variable.index).term : Term();
  });
}

TermVec2 value_in(const ConstraintGraph& graph, const SolvedCluster& child, TermVec2 measured) {
  return {value_in(graph, child, measured.x), value_in(graph, child, measured.y)};
}

CauseId cause_in(Construction& construction, const SolvedCluster& child, llvm::ArrayRef<EntityId> entities) {
  CauseId cause;
  for (const EntityId entity : entities) {
    for (const VariableId id : construction.graph.variables_of(entity)) {
      cause = construction.causes.join(cause, child.values.lookup(id.index).cause);
    }
  }
  return cause;
}

class RigidityWriter {
 public:
  RigidityWriter(Construction& construction, const SolvedCluster& child)
      : construction_(construction),
        graph_(construction.graph),
        child_(child),
        base_(graph_.span(child.handle[0], child.handle[1])) {
    keep(graph_.length(base_.id), child.handle[0]);
  }

  void keep(EntityId entity);
  void keep_turn(Ray ray, graph::Equation::Role role, llvm::ArrayRef<EntityId> entities);
  RayId base() const { return base_.id; }
  std::vector<EquationId> take() { return std::move(equations_); }

 private:
  void add(graph::Equation equation, llvm::ArrayRef<EntityId> entities);
  void keep(Term measured, EntityId entity) {
    add({.value = measured - value_in(graph_, child_, measured), .role = graph::Equation::Role::Rigid},
        entity);
  }
  void keep_place(EntityId entity);

  Construction& construction_;
  ConstraintGraph& graph_;
  const SolvedCluster& child_;
  Ray base_;
  std::vector<EquationId> equations_;
};

void RigidityWriter::add(graph::Equation equation, llvm::ArrayRef<EntityId> entities) {
  equation.cluster = *child_.cluster + 1;
  equations_.push_back(graph_.equations.add(equation));
  const CauseId handle = cause_in(construction_, child_, child_.handle);
  construction_.causes.inherit(equations_.back(),
                               construction_.causes.join(handle, cause_in(construction_, child_, entities)));
}

void RigidityWriter::keep_turn(Ray ray, graph::Equation::Role role, llvm::ArrayRef<EntityId> entities) {
  const Term degrees =
      angle_between(value_in(graph_, child_, graph_.way(base_)), value_in(graph_, child_, graph_.way(ray)));
  add({.value = degrees, .is_turn = true, .from = base_, .to = ray, .role = role}, entities);
}

// The way to it is the handle's, turned and scaled: linear in both.
void RigidityWriter::keep_place(EntityId entity) {
  const TermVec2 handle = graph_.way(base_);
  const TermVec2 way = graph_.position(entity) - graph_.position(child_.handle[0]);
  const TermVec2 own_handle = value_in(graph_, child_, handle);
  const TermVec2 own_way = value_in(graph_, child_, way);
  const TermVec2 off = way - rotate(handle, TermVec2{dot(own_handle, own_way), cross(own_handle, own_way)} /
                                                dot(own_handle, own_handle));
  for (const Term component : {off.x, off.y})
    add({.value = component, .role = graph::Equation::Role::Rigid}, entity);
}

void RigidityWriter::keep(EntityId entity) {
  for (const VariableId id : graph_.variables_of(entity)) {
    switch (graph_.variables[id].kind) {
      case graph::Variable::Kind::X:
        keep_place(entity);
        break;
      case graph::Variable::Kind::Radius:
        keep(graph_.variables[id].term, entity);
        break;
      case graph::Variable::Kind::Direction:
        keep_turn({graph_.ray_of(id)}, graph::Equation::Role::Rigid, entity);
        break;
      case graph::Variable::Kind::Offset:
        keep(graph_.offset(graph_.position(child_.handle[0]), entity), entity);
        break;
      default:
        break;
    }
  }
}

}  // namespace

std::array<EntityId, 2> handle_among(const ConstraintGraph& graph, const SolvedCluster& child,
                                     llvm::ArrayRef<EntityId> shared) {
  const auto distance = [&](EntityId a, EntityId b) {
    const auto along = [&](std::uint32_t axis) {
      return child.values.lookup(graph.first_variable[a].index + axis).term.value() -
             child.values.lookup(graph.first_variable[b].index + axis).term.value();
    };
    return std::hypot(along(0), along(1));
  };
  const auto farthest = [&](llvm::ArrayRef<EntityId> among, EntityId from) {
    return std::ranges::max(among, {}, [&](EntityId id) { return distance(from, id); });
  };
  llvm::SmallVector<EntityId, 8> points;
  std::ranges::copy_if(shared, std::back_inserter(points),
                       [&](EntityId id) { return graph.model->entities[id].kind == EntityKind::Point; });
  if (points.empty()) return child.handle;
  const EntityId other = farthest(points, points[0]);
  const bool apart = distance(points[0], other) > 1e-4 * distance(child.handle[0], child.handle[1]);
  return {points[0], apart ? other : farthest(child.handle, points[0])};
}

std::vector<EquationId> add_rigidity(Construction& construction, const SolvedCluster& child,
                                     llvm::ArrayRef<EntityId> shared, llvm::ArrayRef<RayId> spans) {
  RigidityWriter writer(construction, child);
  for (const EntityId entity : shared) {
    if (!llvm::is_contained(child.handle, entity)) writer.keep(entity);
  }
  for (const RayId id : spans) {
    const std::array ends{construction.graph.rays[id].from, construction.graph.rays[id].to};
    const auto is_shared = [&](EntityId end) { return std::ranges::binary_search(shared, end); };
    if (id != writer.base() && std::ranges::all_of(ends, is_shared))
      writer.keep_turn({id}, graph::Equation::Role::Implied, ends);
  }
  return writer.take();
}

void move_into(Construction& construction, const SolvedCluster& child, SolvedCluster& whole) {
  const ConstraintGraph& graph = construction.graph;
  const TermVec2 start = graph.position(child.handle[0]);
  const TermVec2 handle = graph.position(child.handle[1]) - start;
  const TermVec2 before = value_in(graph, child, handle);
  const TermVec2 after = value_in(graph, whole, handle);
  const graph::Motion motion{value_in(graph, child, start), value_in(graph, whole, start),
                             TermVec2{dot(before, after), cross(before, after)} / dot(before, before)};
  const CauseId held = construction.causes.join(cause_in(construction, child, child.handle),
                                                cause_in(construction, whole, child.handle));

  for (const auto& [index, value] : child.values) {
    if (whole.has(VariableId(index))) continue;
    const EntityId entity = graph.variables[VariableId(index)].entity;
    const auto variables = graph.variables_of(entity);
    llvm::SmallVector<Term, 3> terms;
    for (const VariableId id : variables) terms.push_back(child.values.lookup(id.index).term);
    terms = graph::moved(graph, entity, terms, motion);
    const CauseId cause = construction.causes.built(
        entity, construction.causes.join(held, cause_in(construction, child, entity)));
    for (std::size_t i = 0; i < terms.size(); ++i)
      whole.values.insert({variables[i].index, {terms[i], cause}});
    construction.steps.push_back({.entities = {entity},
                                  .outputs = {terms.begin(), terms.end()},
                                  .unknowns = std::min<std::uint32_t>(terms.size(), 2),
                                  .cause = cause,
                                  .moves = child.cluster});
  }
}

}  // namespace gcs::planning::planar
