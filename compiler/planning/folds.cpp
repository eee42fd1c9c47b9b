#include "compiler/planning/folds.h"

#include <algorithm>
#include <cmath>

namespace gcs::planning {
namespace {

/// As a fraction of the figure. A double root comes apart by the root of the rounding.
constexpr double kSame = 2e-6;
/// Each entity is compared with so many of those at its place, which keeps the work linear.
constexpr std::size_t kMostCompared = 8;

struct Mark {
  EntityId entity;
  Vec3 at;
  double radius = 0;
  double key = 0;  ///< Its place along a skew line, on which a regular figure has few ties.
};

std::vector<Mark> marks_of(const Incidence& incidence, const Construction& construction) {
  const ConstraintGraph& graph = construction.graph;
  std::vector<Mark> marks;
  for (const EntityId id : graph.model->entities.ids()) {
    const Entity& entity = graph.model->entities[id];
    const bool is_round = entity.kind == EntityKind::Circle || entity.kind == EntityKind::Sphere;
    const bool is_point = entity.kind == EntityKind::Point && incidence.representative(id) == id;
    if (entity.built_in() || entity.body || !(is_round || is_point)) continue;
    const auto value = [&](Term term) {
      const CoordinateId coordinate = graph.coordinate_at(term.slot());
      return (coordinate ? construction.values[coordinate] : construction.built(term)).value();
    };
    Mark& mark = marks.emplace_back(
        Mark{id, graph.place(id).map(value), is_round ? value(graph.shapes[id].back()) : 0});
    mark.key = dot(mark.at, Vec3{0.5377, 0.3319, 0.2147}) + (0.4159 * mark.radius);
  }
  std::ranges::sort(marks, {}, [](const Mark& mark) { return std::pair(mark.key, mark.entity); });
  return marks;
}

}  // namespace

bool is_drawn(const Model& model, const Sketch& sketch) {
  for (const EntityId id : model.entities.ids()) {
    if (has_position(graph::chart_of(model.entities[id].kind)) && !sketch.geometry[id].given) return false;
  }
  return true;
}

Folds find_folds(const Incidence& incidence, const Construction& construction, const Sketch& sketch,
                 double together) {
  const Model& model = incidence.model();
  const auto are_sketched_together = [&](EntityId a, EntityId b) {
    const auto place = [&](EntityId id) -> const Geometry& {
      return sketch.geometry[model.entities[id].has_own_pose() ? id : model.entities[id].parts[0]];
    };
    const bool sized =
        sketch.geometry[a].given && sketch.geometry[b].given && !model.entities[a].has_own_pose();
    const double apart = norm(place(a).at - place(b).at) +
                         (sized ? std::abs(sketch.geometry[a].radius - sketch.geometry[b].radius) : 0);
    return place(a).given && place(b).given && apart < together * sketch.size;
  };

  Folds folds;
  const std::vector<Mark> marks = marks_of(incidence, construction);
  const double same = kSame * construction.graph.sketch.size;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    const Mark& mark = marks[i];
    for (std::size_t j = i + 1;
         j < std::min(marks.size(), i + kMostCompared) && marks[j].key < mark.key + same; ++j) {
      const Mark& other = marks[j];
      const bool are_exact =
          model.entities[mark.entity].placement.exact && model.entities[other.entity].placement.exact;
      if (norm(mark.at - other.at) + std::abs(mark.radius - other.radius) <= same && !are_exact &&
          !are_sketched_together(mark.entity, other.entity))
        folds.doubled.insert(folds.doubled.end(), {mark.entity, other.entity});
    }
  }
  sort_unique(folds.doubled);

  // Mates overlap as a rule, so in space a count says little.
  if (model.space == 2 && construction.held_count > 0 && !is_drawn(model, sketch))
    folds.freedom = std::min(construction.held_count, construction.surplus());
  return folds;
}

}  // namespace gcs::planning
