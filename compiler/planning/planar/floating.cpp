#include "compiler/planning/planar/holding.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <tuple>

#include "compiler/graph/rigid_motions.h"

namespace gcs::planning::planar {
namespace {

TermVec2 built_position(const Construction& construction, EntityId point) {
  const TermVec2 position = construction.graph.position(point);
  return {construction.built(position.x), construction.built(position.y)};
}

graph::Motion best_motion(const Construction& construction, RayId base) {
  const ConstraintGraph& graph = construction.graph;
  Formulas& formulas = *graph.formulas;
  const auto constant = [&](double x, double y) {
    return TermVec2{formulas.constant(x), formulas.constant(y)};
  };
  const std::vector<EntityId> drawn = graph.drawn_entities();
  const TermVec2 start = built_position(construction, graph.start_of(base));
  if (drawn.empty()) {
    const TermVec2 way{construction.built(graph.rays[base].way.x),
                       construction.built(graph.rays[base].way.y)};
    const double length = std::hypot(way.x.value(), way.y.value());
    return {start, constant(0, 0), constant(way.x.value() / length, -way.y.value() / length)};
  }

  const double share = 1 / static_cast<double>(drawn.size());
  TermVec2 sum = constant(0, 0);
  std::array<double, 2> center{};
  for (const EntityId point : drawn) {
    sum = sum + (built_position(construction, point) - start);
    center = {center[0] + (share * graph.sketch.geometry[point].at.x),
              center[1] + (share * graph.sketch.geometry[point].at.y)};
  }
  // The sketched points sum to zero about their centre, so the built ones need not be centred.
  TermVec2 correlation = constant(0, 0);
  for (const EntityId point : drawn) {
    const TermVec2 sketched = constant(graph.sketch.geometry[point].at.x - center[0],
                                       graph.sketch.geometry[point].at.y - center[1]);
    const TermVec2 built = built_position(construction, point) - start;
    correlation = correlation + TermVec2{dot(built, sketched), cross(built, sketched)};
  }
  const Term length = norm(correlation);
  const bool turns = length.value() > 1e-9 * graph.sketch.size * graph.sketch.size;
  return {start + (formulas.constant(share) * sum), constant(center[0], center[1]),
          turns ? correlation / length : constant(1, 0)};
}

/// For each ray, whether one equation gives its length.
using Bases = std::map<RayId, bool>;

std::vector<RayId> rank_bases(const ConstraintGraph& graph, std::span<const EquationId> equations,
                              Bases bases) {
  llvm::DenseMap<std::uint32_t, std::uint32_t> degree;
  for (const EquationId id : equations) {
    for (const VariableId variable : graph.variables_of(id)) ++degree[graph.variables[variable].entity.index];
    const graph::Equation& equation = graph.equations[id];
    if (equation.is_turn) bases.insert({{equation.from.id, false}, {equation.to.id, false}});
    const auto leaves = graph.leaves_of(equation.value);
    for (const Slot slot : leaves) {
      if (graph.variable_at(slot)) continue;
      const RayId ray = graph.quantities.lookup(slot).ray.id;
      if (leaves.size() == 1 || graph.rays[ray].keeps_apart) bases[ray] |= leaves.size() == 1;
    }
  }
  std::vector<RayId> ranked;
  for (const auto& [id, has_length] : bases) {
    const graph::RayRecord& ray = graph.rays[id];
    const bool of_body = ray.direction && graph.chart(graph.start_of(id)) == graph::Chart::Body;
    if (of_body || (ray.is_span() && ray.from != ray.to)) ranked.push_back(id);
  }
  std::ranges::stable_sort(ranked, std::greater(), [&](RayId id) {
    const graph::RayRecord& ray = graph.rays[id];
    if (!ray.is_span()) return std::tuple(2, true, degree.lookup(graph.start_of(id).index));
    const bool drawn_apart = std::hypot(ray.way.x.value(), ray.way.y.value()) > 1e-6 * graph.sketch.size;
    return std::tuple(drawn_apart ? 1 : 0, bases[id],
                      std::min(degree.lookup(ray.from.index), degree.lookup(ray.to.index)));
  });
  return ranked;
}

}  // namespace

std::vector<RayId> candidate_bases(const ConstraintGraph& graph, std::span<const EquationId> equations) {
  return rank_bases(graph, equations, {});
}

std::vector<RayId> candidate_bases(const ConstraintGraph& graph) {
  Bases bases;
  for (const RayId id : graph.rays.ids()) {
    if (graph.rays[id].keeps_apart || graph.rays[id].direction) bases.emplace_hint(bases.end(), id, false);
  }
  return rank_bases(graph, graph::whole_figure(graph).equations, std::move(bases));
}

Block framed_figure(ConstraintGraph& graph, RayId base) {
  Block block = graph::whole_figure(graph);
  for (const EquationId id : graph.equations.ids()) {
    if (graph.equations[id].role == graph::Equation::Role::Implied) block.equations.push_back(id);
  }
  if (base) std::ranges::copy(graph.add_frame(base), std::back_inserter(block.equations));
  return block;
}

void fit_to_sketch(Construction& construction, RayId base) {
  const ConstraintGraph& graph = construction.graph;
  const graph::Motion motion = best_motion(construction, base);
  for (const EntityId entity : graph.model->entities.ids()) {
    const auto variables = graph.variables_of(entity);
    if (variables.empty()) continue;
    llvm::SmallVector<Term, 3> values;
    for (const VariableId id : variables) values.push_back(construction.values[CoordinateId(id.index)]);
    values = graph::moved(graph, entity, values, motion);
    for (std::size_t i = 0; i < values.size(); ++i)
      construction.values[CoordinateId(variables[i].index)] = values[i];
  }
}

}  // namespace gcs::planning::planar
