#include "lsp/preview/poses.h"

#include <algorithm>
#include <cmath>

#include "solver/numeric/closed_forms.h"

namespace gcs::lsp::preview {

double distance_between(const Model& model, const Sketch& from, const Sketch& to, EntityId id) {
  const Entity& entity = model.entities[id];
  if (entity.built_in() || entity.body) return 0;
  const Geometry first = geometry_of(model, from, id);
  const Geometry second = geometry_of(model, to, id);
  Vec3 way = second.at - first.at;
  double turn = 0;
  if (is_endless(entity.kind)) {
    turn = norm(cross(first.axis(), second.axis()));
    way = entity.is(kPlane) ? dot(way, first.axis()) * first.axis() : across(way, first.axis());
  } else if (entity.kind == EntityKind::Body && model.space == 2) {
    turn = std::abs(std::remainder(second.direction - first.direction, 360)) * numeric::kRadiansPerDegree;
  } else if (entity.kind == EntityKind::Body) {
    turn = std::max(norm(second.axes.x - first.axes.x), norm(second.axes.z - first.axes.z));
  }
  return std::max(turn, (norm(way) + std::abs(second.radius - first.radius)) / to.size);
}

double distance_between(const Model& model, const Sketch& from, const Sketch& to) {
  double farthest = 0;
  for (const EntityId id : model.entities.ids())
    farthest = std::max(farthest, distance_between(model, from, to, id));
  return farthest;
}

}  // namespace gcs::lsp::preview
