#include "compiler/planning/floating.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>

namespace gcs {
namespace {

/// p -> to + turn (p - from)
struct Motion {
  Vector from;
  Vector to;
  Vector turn;

  Vector operator()(Vector point) const { return rotate(point - from, turn) + to; }
};

Vector built_position(const Construction& construction, EntityId point) {
  const Vector position = construction.graph.position(point);
  return {construction.built(position.x), construction.built(position.y)};
}

Motion best_motion(const Construction& construction, RayId base) {
  const ConstraintGraph& graph = construction.graph;
  Formulas& formulas = *graph.formulas;
  const auto constant = [&](double x, double y) {
    return Vector{formulas.constant(x), formulas.constant(y)};
  };
  std::vector<EntityId> drawn;
  for (const Variable& variable : graph.variables) {
    if (variable.kind == Variable::Kind::X && graph.sketch.poses[variable.entity].given)
      drawn.push_back(variable.entity);
  }
  const Vector start = built_position(construction, graph.rays[base].from);
  if (drawn.empty()) {
    const Vector way = built_position(construction, graph.rays[base].to) - start;
    const double length = std::hypot(way.x.value(), way.y.value());
    return {start, constant(0, 0), constant(way.x.value() / length, -way.y.value() / length)};
  }

  const double share = 1 / static_cast<double>(drawn.size());
  Vector sum = constant(0, 0);
  std::array<double, 2> center{};
  for (const EntityId point : drawn) {
    sum = sum + (built_position(construction, point) - start);
    center = {center[0] + (share * graph.sketch.poses[point].x),
              center[1] + (share * graph.sketch.poses[point].y)};
  }
  // The sketched points sum to zero about their centre, so the built ones need not be centred.
  Vector correlation = constant(0, 0);
  for (const EntityId point : drawn) {
    const Vector sketched =
        constant(graph.sketch.poses[point].x - center[0], graph.sketch.poses[point].y - center[1]);
    const Vector built = built_position(construction, point) - start;
    correlation = correlation + Vector{dot(built, sketched), cross(built, sketched)};
  }
  const Term length = norm(correlation);
  const bool turns = length.value() > 1e-9 * graph.sketch.size * graph.sketch.size;
  return {start + (formulas.constant(share) * sum), constant(center[0], center[1]),
          turns ? correlation / length : constant(1, 0)};
}

}  // namespace

std::vector<RayId> candidate_bases(const ConstraintGraph& graph) {
  std::vector<bool> has_length(graph.rays.size());
  Store<EntityId, std::uint32_t> degree(graph.model->entities.size());
  for (const EquationId id : graph.equations.ids()) {
    for (const VariableId variable : graph.variables_of(id)) ++degree[graph.variables[variable].entity];
    if (graph.equations[id].is_turn) continue;
    const auto leaves = graph.leaves_of(graph.equations[id].value);
    if (leaves.size() == 1 && !graph.variable_at(leaves[0]))
      has_length[graph.quantities.lookup(leaves[0]).ray.id.index] = true;
  }
  std::vector<RayId> bases;
  for (const RayId id : graph.rays.ids()) {
    const RayRecord& ray = graph.rays[id];
    if (ray.is_span() && ray.from != ray.to && (ray.keeps_apart || has_length[id.index])) bases.push_back(id);
  }
  std::ranges::stable_sort(bases, std::greater(), [&](RayId id) {
    const RayRecord& ray = graph.rays[id];
    const bool drawn_apart = std::hypot(ray.way.x.value(), ray.way.y.value()) > 1e-6 * graph.sketch.size;
    return std::tuple(drawn_apart, bool{has_length[id.index]}, std::min(degree[ray.from], degree[ray.to]));
  });
  return bases;
}

void fit_to_sketch(Construction& construction, RayId base) {
  const ConstraintGraph& graph = construction.graph;
  const Motion move = best_motion(construction, base);
  for (const VariableId id : graph.variables.ids()) {
    const Variable& variable = graph.variables[id];
    if (variable.kind != Variable::Kind::X && variable.kind != Variable::Kind::Direction) continue;
    const Vector at = move(built_position(construction, variable.entity));
    Term& first = construction.values[id];
    Term& second = construction.values[VariableId(id.index + 1)];
    if (variable.kind == Variable::Kind::X) {
      first = at.x;
      second = at.y;
      continue;
    }
    const Pose& pose = graph.sketch.poses[variable.entity];
    const Vector along = rotate(heading(first), move.turn);
    first = apply(Op::Atan2, {along.y, along.x});
    second = cross(along, {at.x + -pose.x, at.y + -pose.y});
  }
}

}  // namespace gcs
