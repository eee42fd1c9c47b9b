#include "compiler/drawing/drawn_entity.h"

#include <cmath>
#include <unordered_map>

#include "compiler/support/path.h"

namespace gcs::drawing {

DrawnEntity DrawnEntity::of(ShapeKind kind, const Geometry& geometry) {
  DrawnEntity entity{geometry, {}, kind};
  entity.radius = std::abs(entity.radius);
  if (is_endless(kind)) entity.axes.z = unit(entity.axis());
  return entity;
}

bool DrawnEntity::is_finite() const {
  using drawing::is_finite;
  return is_finite(at) && is_finite(axis()) && is_finite(start) && is_finite(end) && std::isfinite(radius);
}

std::vector<DrawnEntity> entities_of(const Plan& plan, const Runner& solved) {
  std::vector<DrawnEntity> entities;
  entities.reserve(plan.entities.size());
  std::unordered_map<std::string_view, std::uint32_t> bodies;
  for (const PlanEntity& planned : plan.entities) {
    const std::size_t index = entities.size();
    DrawnEntity& entity =
        entities.emplace_back(DrawnEntity::of(planned.kind, geometry_of(solved.shape(index))));
    entity.name = planned.name;
    entity.construction = planned.construction;
    if (const auto body = bodies.find(Path(entity.name).parent()); body != bodies.end())
      entity.body = body->second;
    if (entity.kind == ShapeKind::Body) bodies.emplace(entity.name, index);
    for (const std::uint32_t part : plan.statements[planned.statement].entities) {
      if (part != entity.body) entity.parts.push_back(part);
    }
  }
  return entities;
}

}  // namespace gcs::drawing
