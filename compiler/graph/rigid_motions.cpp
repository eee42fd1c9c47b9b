#include "compiler/graph/rigid_motions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "solver/arithmetic.h"

namespace gcs {
namespace {

/// A variable's speed, as a length, under each of: a slide along x, one along y, and a turn about `pivot`.
using Speeds = std::array<double, 3>;

Speeds speeds_of(const ConstraintGraph& graph, const Variable& variable, const Pose& pivot) {
  const Pose& pose = graph.sketch.poses[variable.entity];
  const double x = (pose.x - pivot.x) / graph.sketch.size;
  const double y = (pose.y - pivot.y) / graph.sketch.size;
  const double cosine = arithmetic::sine(pose.direction, 1);
  const double sine = arithmetic::sine(pose.direction, 0);
  switch (variable.kind) {
    case Variable::Kind::X:
      return {1, 0, -y};
    case Variable::Kind::Y:
      return {0, 1, x};
    case Variable::Kind::Direction:
      return {0, 0, 1};
    case Variable::Kind::Offset:
      return {-sine, cosine, (cosine * x) + (sine * y)};
    default:
      return {};
  }
}

double dot(const Speeds& a, const Speeds& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// The most constrained entity, then those at a stated distance from it, then the rest.
std::vector<EntityId> by_steadiness(const ConstraintGraph& graph) {
  Store<EntityId, std::pair<bool, std::uint32_t>> steadiness(graph.model->entities.size());
  for (const EquationId id : graph.equations.ids()) {
    for (const VariableId variable : graph.variables_of(id))
      ++steadiness[graph.variables[variable].entity].second;
  }
  std::vector<EntityId> entities;
  for (const VariableId id : graph.variables.ids()) {
    const Variable& variable = graph.variables[id];
    if (variable.kind != Variable::Kind::Radius && graph.first_variable[variable.entity] == id)
      entities.push_back(variable.entity);
  }
  const auto steadiness_of = [&](EntityId id) { return steadiness[id]; };
  if (entities.empty()) return entities;
  const EntityId first = std::ranges::max(entities, {}, steadiness_of);
  steadiness[first] = {true, UINT32_MAX};
  for (const auto& [slot, quantity] : graph.quantities) {
    const RayRecord& span = graph.rays[quantity.ray.id];
    if (quantity.kind != Quantity::Kind::Length || (span.from != first && span.to != first)) continue;
    steadiness[span.from].first = steadiness[span.to].first = true;
  }
  std::ranges::stable_sort(entities, std::greater(), steadiness_of);
  return entities;
}

}  // namespace

std::vector<VariableId> grounding_variables(const ConstraintGraph& graph) {
  const std::vector<EntityId> entities = by_steadiness(graph);
  std::vector<VariableId> held;
  std::vector<Speeds> stopped;  // Orthonormal.
  const auto unstopped = [&](VariableId id) {
    Speeds speeds = speeds_of(graph, graph.variables[id], graph.sketch.poses[entities[0]]);
    for (const Speeds& other : stopped) {
      const double along = dot(speeds, other);
      for (std::size_t i = 0; i < speeds.size(); ++i) speeds[i] -= along * other[i];
    }
    return speeds;
  };
  const auto grip = [&](VariableId id) { return std::sqrt(dot(unstopped(id), unstopped(id))); };
  for (const double least : {1e-2, 1e-7}) {
    for (const EntityId entity : entities) {
      const VariableId first = graph.first_variable[entity];
      while (stopped.size() < Speeds().size()) {
        const VariableId best = std::ranges::max({first, VariableId(first.index + 1)}, {}, grip);
        const double length = grip(best);
        if (length < least) break;
        Speeds speeds = unstopped(best);
        for (double& speed : speeds) speed /= length;
        stopped.push_back(speeds);
        held.push_back(best);
      }
    }
  }
  return held;
}

}  // namespace gcs
