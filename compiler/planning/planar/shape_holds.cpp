#include "compiler/planning/planar/holding.h"

#include <llvm/ADT/MapVector.h>

#include <algorithm>
#include <cmath>

#include "compiler/decomposition/completions.h"
#include "compiler/graph/mobility.h"
#include "compiler/graph/primitives.h"
#include "compiler/planning/planar/propagation.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::planning::planar {
namespace {

/// How much a quantity must change as the figure moves, to be held in the first round and in the second. One
/// that changes less would soon reach the end of its range.
constexpr std::array kLeastStrengths{0.1, 0.01};
constexpr std::array kLeastJoinStrength{1e-3};
/// In entries, for one quantity.
constexpr std::size_t kMostWork = 2000;
/// A way below this fraction of the figure has no direction to speak of.
constexpr double kShortest = 1e-6;

struct Candidate {
  enum class Kind : std::uint8_t { Length, Radius, Turn, Along, Across };

  Kind kind = Kind::Length;
  Term measured;  ///< A length, or a turn's degrees.
  RayId ray;      ///< A length's, a turn's second, or the line along or across which it is.
  RayId from;     ///< A turn's first.
  EntityId entity;
};

// Lengths go first, since what has its lengths cannot fly apart; and short ones before long ones, which can
// better take up a change.
class ShapeHolds {
 public:
  ShapeHolds(Construction& construction, const Block& block)
      : construction_(construction), graph_(construction.graph), block_(block) {}

  std::vector<EquationId> hold_shape();
  std::vector<EquationId> hold_joins();

 private:
  bool is_open(VariableId id) const { return id && std::ranges::binary_search(block_.variables, id); }
  bool is_open(EntityId entity) const {
    const VariableId first = graph_.first_variable[entity];
    return first && std::ranges::any_of(graph_.variables_of(graph_.variables[first].entity),
                                        [&](VariableId id) { return is_open(id); });
  }
  double length_of(RayId id) const {
    const graph::RayRecord& ray = graph_.rays[id];
    return ray.is_span() ? std::hypot(ray.way.x.value(), ray.way.y.value()) : graph_.sketch.size;
  }
  std::string name_of(RayId id) const;

  void offer_length(RayId span) {
    if (length_of(span) > kShortest * graph_.sketch.size)
      candidates_.push_back({.kind = Candidate::Kind::Length, .measured = graph_.length(span), .ray = span});
  }
  void offer_turn(RayId from, RayId to) {
    candidates_.push_back(
        {Candidate::Kind::Turn, angle_between(graph_.rays[from].way, graph_.rays[to].way), to, from});
  }
  void offer_sizes();
  /// Returns the rays that meet others.
  std::vector<RayId> offer_corners();
  void offer_neighbours(EquationId id);
  void offer_join(graph::Primitives::Primitive a, graph::Primitives::Primitive b);
  RayId line_of(const graph::Primitives::Primitive& primitive) const;
  numeric::SparseRows differentiate();
  std::vector<EquationId> hold_independent(std::span<const double> least_strengths);
  EquationId hold(const Candidate& candidate);

  Construction& construction_;
  ConstraintGraph& graph_;
  const Block& block_;
  std::vector<Candidate> candidates_;
};

std::string ShapeHolds::name_of(RayId id) const {
  const graph::RayRecord& ray = graph_.rays[id];
  const auto& entities = graph_.model->entities;
  if (ray.is_axis()) return "the x axis";
  return ray.is_span() ? entities[ray.from].name + '-' + entities[ray.to].name
                       : entities[graph_.start_of(id)].name;
}

void ShapeHolds::offer_sizes() {
  for (const VariableId id : block_.variables) {
    const graph::Variable& variable = graph_.variables[id];
    if (variable.kind == graph::Variable::Kind::Radius)
      candidates_.push_back(
          {.kind = Candidate::Kind::Radius, .measured = variable.term, .entity = variable.entity});
  }
  for (const RayId id : graph_.rays.ids()) {
    const graph::RayRecord& ray = graph_.rays[id];
    if (ray.is_span() && ray.keeps_apart && (is_open(ray.from) || is_open(ray.to))) offer_length(id);
  }
  std::ranges::stable_sort(candidates_, {},
                           [](const Candidate& candidate) { return candidate.measured.value(); });
}

std::vector<RayId> ShapeHolds::offer_corners() {
  llvm::MapVector<std::uint32_t, llvm::SmallVector<RayId, 4>> at_point;
  std::vector<RayId> rays;
  for (const RayId id : graph_.rays.ids()) {
    const graph::RayRecord& ray = graph_.rays[id];
    if (ray.is_axis() || length_of(id) <= kShortest * graph_.sketch.size) continue;
    if (ray.is_span() ? is_open(ray.from) || is_open(ray.to) : is_open(ray.direction)) rays.push_back(id);
    if (!ray.is_span()) continue;
    for (const EntityId end : {ray.from, ray.to}) at_point[end.index].push_back(id);
  }
  // Bodies meet where their members coincide.
  for (const EntityId id : graph_.model->entities.ids()) {
    const Entity& member = graph_.model->entities[id];
    if (member.kind != EntityKind::Point || !member.body || !graph_.first_variable[id]) continue;
    at_point[graph_.variables[graph_.first_variable[id]].entity.index].push_back(
        graph_.ray_of(graph_.direction_of(member.body)));
  }
  for (const auto& [point, meeting] : at_point) {
    for (std::size_t i = 1; i < meeting.size(); ++i) {
      if (std::ranges::binary_search(rays, meeting[i]) || std::ranges::binary_search(rays, meeting[i - 1]))
        offer_turn(meeting[i - 1], meeting[i]);
    }
  }
  return rays;
}

// What no edge joins is still a neighbour by a constraint.
void ShapeHolds::offer_neighbours(EquationId id) {
  llvm::SmallVector<EntityId, 6> points;
  RayId line;
  for (const VariableId variable : graph_.variables_of(id)) {
    const EntityId entity = graph_.variables[variable].entity;
    const graph::Chart chart = graph_.chart(entity);
    if (chart == graph::Chart::Point && !llvm::is_contained(points, entity)) points.push_back(entity);
    if (chart == graph::Chart::Line) line = graph_.ray_of(graph_.first_variable[entity]);
  }
  for (const EntityId point : points) {
    if (!is_open(point)) continue;
    if (line && !graph_.equations[id].is_turn) {
      const Geometry& through = graph_.sketch.geometry[graph_.start_of(line)];
      const TermVec2 way = graph_.position(point) - TermVec2{graph_.formulas->constant(through.at.x),
                                                             graph_.formulas->constant(through.at.y)};
      candidates_.push_back({Candidate::Kind::Along, dot(graph_.unit({line}), way), line, {}, point});
    }
    for (const EntityId other : llvm::makeArrayRef(points).take_front(3)) {
      if (other != point) offer_length(graph_.span(point, other).id);
    }
  }
}

RayId ShapeHolds::line_of(const graph::Primitives::Primitive& primitive) const {
  const bool is_free_line = primitive.entity && graph_.chart(primitive.entity) == graph::Chart::Line;
  return is_free_line ? graph_.ray_of(graph_.first_variable[primitive.entity]) : primitive.line;
}

void ShapeHolds::offer_join(graph::Primitives::Primitive a, graph::Primitives::Primitive b) {
  if (line_of(a)) std::swap(a, b);
  const RayId line = line_of(b);
  if (line_of(a)) return offer_turn(line_of(a), line);
  if (!line) return offer_length(graph_.span(a.entity, b.entity).id);
  const TermVec2 point = graph_.position(a.entity);
  const Term offset = b.entity ? graph_.offset(point, b.entity)
                               : cross(graph_.unit({line}), point - graph_.position(graph_.start_of(line)));
  candidates_.push_back({Candidate::Kind::Across, offset, line, {}, a.entity});
}

numeric::SparseRows ShapeHolds::differentiate() {
  std::vector<Term> rows;
  rows.reserve(block_.equations.size() + candidates_.size());
  for (const EquationId id : block_.equations) rows.push_back(graph_.residual(id));
  for (const Candidate& candidate : candidates_) {
    const double lever = candidate.from ? std::min(length_of(candidate.from), length_of(candidate.ray)) *
                                              numeric::kRadiansPerDegree
                                        : 1;
    rows.push_back(lever * candidate.measured);
  }
  return graph::jacobian_of(graph_, block_.variables, rows);
}

EquationId ShapeHolds::hold(const Candidate& candidate) {
  const auto& entities = graph_.model->entities;
  const double value = candidate.measured.value();
  graph::Equation equation{.role = graph::Equation::Role::Held};
  const auto keep = [&](std::string what, double spread) {
    equation.value = candidate.measured - construction_.hold(std::move(what), value, spread);
  };
  switch (candidate.kind) {
    case Candidate::Kind::Length:
      keep("the length of " + name_of(candidate.ray), value);
      break;
    case Candidate::Kind::Radius:
      keep("the radius of " + entities[candidate.entity].name, value);
      break;
    case Candidate::Kind::Along:
      keep("the place of " + entities[candidate.entity].name + " along " + name_of(candidate.ray),
           graph_.sketch.size);
      break;
    case Candidate::Kind::Across:
      keep("the offset of " + entities[candidate.entity].name + " from " + name_of(candidate.ray),
           graph_.sketch.size);
      break;
    case Candidate::Kind::Turn:
      equation.value = construction_.hold(
          "the angle from " + name_of(candidate.from) + " to " + name_of(candidate.ray), value, 90);
      equation.is_turn = true;
      equation.from = {candidate.from};
      equation.to = {candidate.ray};
  }
  const EquationId id = graph_.equations.add(equation);
  construction_.count_hold(id);
  return id;
}

std::vector<EquationId> ShapeHolds::hold_shape() {
  offer_sizes();
  const std::vector<RayId> rays = offer_corners();
  for (const EquationId id : block_.equations) offer_neighbours(id);
  for (const RayId ray : rays) offer_turn(kAlongX.id, ray);
  return hold_independent(kLeastStrengths);
}

// The paper's primitives are points and lines.
std::vector<EquationId> ShapeHolds::hold_joins() {
  const graph::Primitives all = graph::primitives_of(graph_, block_);
  const auto is_line = [&](graph::Vertex vertex) {
    return static_cast<bool>(line_of(all.primitives[vertex]));
  };
  const auto is_named = [&](graph::Vertex vertex) {
    const EntityId entity = all.primitives[vertex].entity;
    return is_line(vertex) || (entity && graph_.chart(entity) == graph::Chart::Point);
  };
  for (const decomposition::Join& join : decomposition::complete_by_dtree(all.graph, {is_line, is_named}))
    offer_join(all.primitives[join.first], all.primitives[join.second]);
  return hold_independent(kLeastJoinStrength);
}

std::vector<EquationId> ShapeHolds::hold_independent(std::span<const double> least_strengths) {
  const std::vector<graph::Mobility::Row> rows = graph::rows_of(differentiate());
  graph::Mobility mobility({rows.data(), block_.equations.size()}, block_.variables.size());
  std::vector<EquationId> held;
  for (const double least : least_strengths) {
    for (std::size_t i = 0; i < candidates_.size() && mobility.freedom() > 0; ++i) {
      std::optional<graph::Mobility::Reduced> left =
          mobility.reduce(rows[block_.equations.size() + i], kMostWork);
      if (!left || graph::strength_of(left->row) < least * std::max(left->largest_term, 1.0)) continue;
      mobility.add(std::move(left->row));
      held.push_back(hold(candidates_[i]));
    }
  }
  return held;
}

// What the closed forms settle by themselves is not free, though the rank at a double root may say so.
Block unsettled_part(Construction& construction, const Block& block) {
  const Construction::Checkpoint checkpoint = construction.checkpoint();
  Propagation trial(construction, block);
  trial.run();
  construction.roll_back(checkpoint);
  return trial.remainder();
}

}  // namespace

void hold_shape(Construction& construction, Block& block) {
  llvm::append_range(block.equations,
                     ShapeHolds(construction, unsettled_part(construction, block)).hold_shape());
}

void hold_by_dtree(Construction& construction, Block& block) {
  llvm::append_range(block.equations,
                     ShapeHolds(construction, unsettled_part(construction, block)).hold_joins());
}

}  // namespace gcs::planning::planar
