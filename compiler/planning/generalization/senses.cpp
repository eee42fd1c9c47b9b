// The senses that a solved figure has and that its constraints do not state: which way each edge runs, which
// side of its centre each smooth joint lies on, and which way round each mate is. Other params must keep
// them.
//
// A line or a construction segment is a mere helper, and may reverse.
#include "compiler/planning/generalization/guards.h"

#include <llvm/ADT/DenseMap.h>

#include <cmath>

#include "compiler/planning/planar/directions.h"

namespace gcs::planning::generalization {
namespace {

constexpr std::string_view kBackwards = "would run backwards";

class Senses {
 public:
  explicit Senses(Construction& construction)
      : construction_(construction),
        graph_(construction.graph),
        model_(*graph_.model),
        guarded_(model_.entities.size()) {}

  std::vector<graph::Guard> find() && {
    graph_.in_space() ? add_mates() : add_directions();
    for (const EntityId id : model_.entities.ids()) {
      if (is_edge(model_.entities[id]) && !guarded_[id]) add_if_steady(model_.entities[id]);
    }
    return std::move(guards_);
  }

 private:
  void add(Term ahead, std::string subject, StatementId statement, std::string_view problem) {
    const Term built = construction_.built(ahead);
    if (built.is_constant() || !std::isnormal(built.value())) return;
    guards_.push_back({.kind = CheckKind::NotNegative,
                       .term = built.value() < 0 ? -ahead : ahead,
                       .subject = std::move(subject),
                       .statement = statement,
                       .problem = problem});
  }
  /// By ray: the edge or the arc that it is of, or else the helper.
  llvm::DenseMap<std::uint32_t, EntityId> find_owners();
  void add_directions();
  void add_ray(Term ahead, EntityId owner, StatementId stated_by, bool against_world);
  void add_mates();
  void add_if_steady(const Entity& edge);

  Construction& construction_;
  ConstraintGraph& graph_;
  const Model& model_;
  std::vector<graph::Guard> guards_;
  Store<EntityId, bool> guarded_;  ///< Against the world.
};

llvm::DenseMap<std::uint32_t, EntityId> Senses::find_owners() {
  // Points that coincide have the variables of the first of them, and the origin has none.
  const auto merged = [&](EntityId point) {
    return graph_.first_variable[point] ? graph_.variables[graph_.first_variable[point]].entity : EntityId(0);
  };
  const auto rank = [&](EntityId id) {
    const Entity& entity = model_.entities[id];
    return is_edge(entity) ? 2 : entity.kind == EntityKind::Arc || entity.body ? 1 : 0;
  };
  llvm::DenseMap<std::uint32_t, EntityId> owners;
  for (const EntityId id : model_.entities.ids()) {
    const auto& parts = model_.entities[id].parts;
    for (std::size_t end = 1; end < parts.size(); ++end) {
      EntityId& owner = owners[graph_.span(merged(parts[0]), merged(parts[end])).id.index];
      if (!owner || rank(id) > rank(owner)) owner = id;
    }
  }
  return owners;
}

// Rays whose directions differ by stated angles turn together. Each is held against the axes if they are of
// its class, and else against the longest.
void Senses::add_directions() {
  const llvm::DenseMap<std::uint32_t, EntityId> owners = find_owners();
  std::vector<RayId> rays;
  std::vector<EquationId> turns;
  llvm::DenseMap<std::uint32_t, StatementId> stated_by;
  for (const EquationId id : graph_.equations.ids()) {
    const graph::Equation& equation = graph_.equations[id];
    if (!equation.is_turn || !equation.is_own()) continue;
    turns.push_back(id);
    for (const RayId ray : {equation.from.id, equation.to.id}) {
      if (stated_by.try_emplace(ray.index, equation.statement).second) rays.push_back(ray);
    }
  }
  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  const planar::Directions directions = planar::solve_directions(construction_, rays, turns);
  construction_.roll_back(checkpoint);

  std::erase_if(rays, [&](RayId ray) {
    const EntityId owner = owners.lookup(ray.index);
    const auto is_helper = [](const Entity& entity) {
      return !is_edge(entity) && entity.kind != EntityKind::Arc && !entity.body;
    };
    return !graph_.rays[ray].is_span() || (owner && is_helper(model_.entities[owner]));
  });
  std::vector<RayId> references(directions.roots.size());
  const auto length = [&](RayId ray) { return ray ? construction_.built(graph_.length(ray)).value() : -1; };
  for (const RayId ray : rays) {
    RayId& reference = references[directions[ray].group];
    if (directions[ray].group != 0 && length(ray) > length(reference)) reference = ray;
  }
  references[0] = kAlongX.id;

  for (const RayId ray : rays) {
    const RayId reference = references[directions[ray].group];
    if (!reference || ray == reference) continue;
    const KnownValue turn = directions[ray].degrees - directions[reference].degrees;
    // Dividing by the reference's own length would leave no value where that vanishes.
    const double scale = reference == kAlongX.id ? 1 : 1 / length(reference);
    const Term ahead = scale * dot(graph_.rays[ray].way,
                                   rotate(graph_.rays[reference].way, heading(turn.term(*graph_.formulas))));
    add_ray(ahead, owners.lookup(ray.index), stated_by.lookup(ray.index), reference == kAlongX.id);
  }
}

void Senses::add_ray(Term ahead, EntityId owner, StatementId stated_by, bool against_world) {
  if (!owner) {
    add(ahead, "this joint", stated_by, "would turn over");
  } else if (const Entity& entity = model_.entities[owner]; is_edge(entity)) {
    guarded_[owner] = against_world;
    add(ahead, entity.name, entity.statement, kBackwards);
  } else if (!entity.body) {
    add(ahead, "a smooth joint of " + entity.name, stated_by, "would become a cusp");
  }
}

void Senses::add_mates() {
  llvm::DenseMap<std::uint32_t, EntityId> edges;  // By bearing.
  for (const EntityId id : model_.entities.ids()) {
    if (is_edge(model_.entities[id]) && graph_.space.entity_bearings[id])
      edges[graph_.space.entity_bearings[id].index] = id;
  }
  for (const graph::MateRecord& mate : graph_.space.mates) {
    const graph::Equation& equation = graph_.equations[mate.first];
    if (mate.kind != Mate::Kind::Parallel || mate.value || !equation.is_own()) continue;
    const auto is_helper = [&](BearingId id) {
      return !graph_.space.bearings[id].points.empty() && edges.count(id.index) == 0;
    };
    if (is_helper(mate.u) || is_helper(mate.v)) continue;
    const bool by_v = edges.count(mate.v.index) != 0;
    const graph::Bearing& own = graph_.space.bearings[by_v ? mate.v : mate.u];
    const TermVec3 other = graph_.space.bearings[by_v ? mate.u : mate.v].unit();
    if (const EntityId edge = edges.lookup((by_v ? mate.v : mate.u).index); edge && own.length) {
      add(dot(own.way, other), model_.entities[edge].name, model_.entities[edge].statement, kBackwards);
    } else {
      add(graph_.sketch.size * dot(own.unit(), other), "this mate", equation.statement, "would turn over");
    }
  }
}

// An edge may keep its direction for other reasons than a stated angle, as between two points at one height.
void Senses::add_if_steady(const Entity& edge) {
  const TermVec3 way = graph_.place(edge.parts[1]) - graph_.place(edge.parts[0]);
  const TermVec3 built = way.map([&](Term part) { return construction_.built(part); });
  const Vec3 unit = normalized(value_of(built));
  const Vec3 shadow = built.map([](Term part) { return part.shadow(); });
  if (norm(cross(unit, shadow)) <= 1e-11 * norm(shadow))
    add(dot(way, constant(*graph_.formulas, unit)), edge.name, edge.statement, kBackwards);
}

}  // namespace

std::vector<graph::Guard> find_senses(Construction& construction) { return Senses(construction).find(); }

}  // namespace gcs::planning::generalization
