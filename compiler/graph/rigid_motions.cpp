#include "compiler/graph/rigid_motions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "compiler/graph/mates.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::graph {
namespace {

/// A variable's speed, as a length, under each of three slides and three turns. In the plane, the third slide
/// and the first two turns change nothing.
using Speeds = std::array<double, 6>;

double dot(const Speeds& a, const Speeds& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// The rigid motions that what is held so far stops.
class Grip {
 public:
  Grip(const ConstraintGraph& graph, const Geometry& pivot) : graph_(graph), pivot_(pivot.at) {}

  bool complete() const { return std::ssize(stopped_) == graph_.rigid_freedom(); }
  /// How much more holding a variable would stop.
  double gain(const Speeds& speeds) const {
    const Speeds left = unstopped(speeds);
    return std::sqrt(dot(left, left));
  }
  bool hold(const Speeds& speeds, double least_gain) {
    const double length = gain(speeds);
    if (complete() || !(length >= least_gain)) return false;
    for (double& speed : stopped_.emplace_back(unstopped(speeds))) speed /= length;
    return true;
  }

  /// Of a place along a unit vector.
  Speeds sliding(const Vec3& at, const Vec3& along) const {
    const Vec3 moment = cross(at - pivot_, along) / graph_.sketch.size;
    return {along.x, along.y, along.z, moment.x, moment.y, moment.z};
  }
  static Speeds turning(const Vec3& about) { return {0, 0, 0, about.x, about.y, about.z}; }
  Speeds speeds_of(VariableId id) const {
    const Variable& variable = graph_.variables[id];
    const Geometry& pose = graph_.sketch.geometry[variable.entity];
    const std::size_t position = id.index - graph_.first_variable[variable.entity].index;
    switch (variable.kind) {
      case Variable::Kind::Radius:
        return {};
      case Variable::Kind::Direction:
        return turning(kUnturned.z);
      case Variable::Kind::Spin:
        return turning(
            pose.axes[id.index -
                      graph_.space.attributes[graph_.space.own[variable.entity].turn].first_variable.index]);
      case Variable::Kind::Offset:
        if (!graph_.in_space())
          return sliding(pose.at, {-numeric::sine(pose.direction, 0), numeric::sine(pose.direction, 1)});
        return sliding(pose.at, pose.axes[graph_.chart(variable.entity) == Chart::Plane ? 2 : position]);
      default:
        return sliding(pose.at, kUnturned[position]);
    }
  }

 private:
  Speeds unstopped(Speeds speeds) const {
    for (const Speeds& other : stopped_) {
      const double along = dot(speeds, other);
      for (std::size_t i = 0; i < speeds.size(); ++i) speeds[i] -= along * other[i];
    }
    return speeds;
  }

  const ConstraintGraph& graph_;
  Vec3 pivot_;
  llvm::SmallVector<Speeds, 6> stopped_;  ///< Orthonormal.
};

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
  const EntityId first = std::ranges::max(
      entities, {}, [&](EntityId id) { return std::pair(graph.chart(id) == Chart::Body, steadiness[id]); });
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

llvm::SmallVector<Term, 3> moved(const ConstraintGraph& graph, EntityId entity, llvm::ArrayRef<Term> values,
                                 const Motion& motion) {
  const auto degrees = [](TermVec2 along) { return apply(Op::Atan2, {along.y, along.x}); };
  const Chart chart = graph.chart(entity);
  if (chart == Chart::None) return {values.begin(), values.end()};
  if (has_position(chart)) {
    const TermVec2 at = motion({values[0], values[1]});
    if (chart == Chart::Point) return {at.x, at.y};
    return {at.x, at.y, degrees(rotate(heading(values[2]), motion.turn))};
  }
  const Geometry& pose = graph.sketch.geometry[entity];
  const TermVec2 sketched{graph.formulas->constant(pose.at.x), graph.formulas->constant(pose.at.y)};
  const TermVec2 along = rotate(heading(values[0]), motion.turn);
  return {degrees(along), values[1] + cross(along, motion(sketched) - sketched)};
}

bool is_invariant(const ConstraintGraph& graph, llvm::ArrayRef<EquationId> equations) {
  if (graph.in_space())
    return std::ranges::none_of(
        equations, [&](EquationId id) { return graph.space.mates[graph.equations[id].mate].grounded; });
  const auto is_length = [&](Slot leaf) {
    return !graph.variable_at(leaf) && graph.quantities.lookup(leaf).kind == Quantity::Kind::Length;
  };
  const auto is_of_lengths = [&](EquationId id) {
    return !graph.equations[id].is_turn &&
           std::ranges::all_of(graph.leaves_of(graph.equations[id].value), is_length);
  };
  if (std::ranges::all_of(equations, is_of_lengths)) return true;
  Formulas& formulas = *graph.formulas;
  const Sketch& sketch = graph.sketch;
  const auto constant = [&](double x, double y) {
    return TermVec2{formulas.constant(x), formulas.constant(y)};
  };
  const Motion motion{
      constant(sketch.center[0], sketch.center[1]),
      constant(sketch.center[0] + (0.37 * sketch.size), sketch.center[1] - (0.61 * sketch.size)),
      constant(0.28, 0.96)};
  llvm::SmallDenseMap<Slot, Term, 16> images;
  double before = 0;
  double after = 0;
  for (const EquationId id : equations) {
    const Term residual = graph.residual(id);
    for (const VariableId variable : graph.variables_of(residual)) {
      const EntityId entity = graph.variables[variable].entity;
      llvm::SmallVector<Term, 3> values;
      for (const VariableId own : graph.variables_of(entity))
        values.push_back(formulas.constant(graph.variables[own].term.value()));
      images[graph.variables[variable].term.slot()] =
          moved(graph, entity, values, motion)[variable.index - graph.first_variable[entity].index];
    }
    const Term image = formulas.substitute(residual, [&](Slot slot) { return images.lookup(slot); });
    before = std::hypot(before, residual.value());
    after = std::hypot(after, image.value());
  }
  return std::abs(after - before) <= 1e-7 * sketch.size;
}

bool stops_rigid_motions(const ConstraintGraph& graph, llvm::ArrayRef<EntityId> entities,
                         llvm::ArrayRef<RayId> lines) {
  constexpr double kLeastGain = 1e-7;
  if (entities.empty() && lines.empty()) return false;
  Grip grip(graph, graph.sketch.geometry[entities.empty() ? graph.rays[lines[0]].from : entities[0]]);
  for (const EntityId entity : entities) {
    for (const VariableId id : graph.variables_of(entity)) grip.hold(grip.speeds_of(id), kLeastGain);
  }
  for (const RayId id : lines) {
    const RayRecord& span = graph.rays[id];
    const Vec3 normal = normalized(Vec3{-span.way.y.value(), span.way.x.value()});
    grip.hold(Grip::turning(kUnturned.z), kLeastGain);
    grip.hold(grip.sliding(graph.sketch.geometry[span.from].at, normal), kLeastGain);
  }
  return grip.complete();
}

std::vector<VariableId> grounding_variables(const ConstraintGraph& graph) {
  const std::vector<EntityId> entities = graph.in_space() ? base_entities(graph) : by_steadiness(graph);
  if (entities.empty()) return {};
  Grip grip(graph, graph.sketch.geometry[entities[0]]);
  std::vector<VariableId> held;
  for (const double least_gain : {1e-6, 1e-9}) {
    for (const EntityId entity : entities) {
      while (!grip.complete()) {
        const VariableId best = std::ranges::max(
            graph.variables_of(entity), {}, [&](VariableId id) { return grip.gain(grip.speeds_of(id)); });
        if (!grip.hold(grip.speeds_of(best), least_gain)) break;
        held.push_back(best);
      }
    }
  }
  return held;
}

}  // namespace gcs::graph
