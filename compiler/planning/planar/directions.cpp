#include "compiler/planning/planar/directions.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "compiler/support/disjoint_sets.h"

namespace gcs::planning::planar {
namespace {

/// The angle that the equation puts between its rays' own directions.
KnownValue stated_turn(const graph::Equation& equation) {
  return KnownValue(equation.value) + (equation.from.reversed == equation.to.reversed ? 0 : 180);
}

void require_cycle(Construction& construction, const Directions& directions, EquationId id) {
  const graph::Equation& equation = construction.graph.equations[id];
  const Directions::Member& from = directions[equation.from.id];
  const Directions::Member& to = directions[equation.to.id];
  const Term off = (to.degrees - from.degrees - stated_turn(equation)).term(*construction.graph.formulas);
  const TermVec2 way = heading(off);
  const Term wrapped =
      equation.sense == Sense::Same ? apply(Op::Atan2, {way.y, way.x}) : apply(Op::Asin, {way.y});
  Causes& causes = construction.causes;
  construction.conditions.push_back(
      {CheckKind::AgreesAngle, wrapped, "this angle", causes.of(id, causes.join(from.cause, to.cause))});
}

/// The turns that link rays without closing a cycle, and the others.
struct Forest {
  std::vector<RayId> nodes{RayId(0), RayId(1)};  ///< Sorted.
  std::vector<llvm::SmallVector<EquationId, 2>> links;
  std::vector<EquationId> cycles;

  Forest(const ConstraintGraph& graph, std::span<const RayId> rays, std::span<const EquationId> turns) {
    nodes.insert(nodes.end(), rays.begin(), rays.end());
    sort_unique(nodes);
    links.resize(nodes.size());
    DisjointSets sets(nodes.size());
    sets.join(0, 1);
    // Equations with a sense go first, so that the sketch's reading of the others cannot contradict them.
    for (const Sense sense : {Sense::Same, Sense::Either}) {
      for (const EquationId id : turns) {
        const graph::Equation& equation = graph.equations[id];
        if (equation.sense != sense) continue;
        const std::uint32_t from = node_of(equation.from.id);
        const std::uint32_t to = node_of(equation.to.id);
        if (sets.join(from, to)) {
          links[from].push_back(id);
          links[to].push_back(id);
        } else {
          cycles.push_back(id);
        }
      }
    }
  }

  std::uint32_t node_of(RayId ray) const {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(nodes, ray) - nodes.begin());
  }
};

}  // namespace

Directions solve_directions(Construction& construction, std::span<const RayId> rays,
                            std::span<const EquationId> turns) {
  const ConstraintGraph& graph = construction.graph;
  const Forest forest(graph, rays, turns);
  Directions directions;
  directions.roots = {RayId(0)};
  const auto spread = [&](RayId root, Directions::Member member) {
    directions.members[root.index] = member;
    for (llvm::SmallVector<RayId, 8> open{root}; !open.empty();) {
      const RayId ray = open.pop_back_val();
      const Directions::Member known = directions[ray];
      for (const EquationId id : forest.links[forest.node_of(ray)]) {
        const graph::Equation& equation = graph.equations[id];
        const bool forward = equation.from.id == ray;
        const RayId other = forward ? equation.to.id : equation.from.id;
        if (directions.has(other)) continue;
        const KnownValue turn = forward ? stated_turn(equation) : -stated_turn(equation);
        directions.members[other.index] = {known.group, known.degrees + turn,
                                           construction.causes.of(id, known.cause), id};
        open.push_back(other);
      }
    }
  };
  spread(RayId(0), {});
  spread(RayId(1), {.degrees = 90});

  // The longest span shows its group's direction best.
  std::vector<RayId> by_length = forest.nodes;
  std::ranges::stable_sort(by_length, std::greater(), [&](RayId id) {
    const graph::RayRecord& ray = graph.rays[id];
    return ray.is_span() ? std::hypot(ray.way.x.value(), ray.way.y.value()) : HUGE_VAL;
  });
  for (const RayId ray : by_length) {
    if (directions.has(ray)) continue;
    directions.roots.push_back(ray);
    spread(ray, {.group = static_cast<std::uint32_t>(directions.roots.size() - 1)});
  }
  for (const EquationId id : forest.cycles) require_cycle(construction, directions, id);
  return directions;
}

}  // namespace gcs::planning::planar
