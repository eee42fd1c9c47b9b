#include "compiler/drawing/drawn_entity.h"

#include <algorithm>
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

void cut_corner(std::vector<DrawnEntity>& entities, const PlanCorner& corner) {
  const DrawnEntity& cut = entities[corner.cut];
  for (const std::uint32_t point : cut.parts) entities[point].anonymous = true;
  for (std::size_t i = 0; i < corner.sides.size(); ++i) {
    DrawnEntity& side = entities[corner.sides[i]];
    if (cut.construction && !side.construction) continue;
    const double taken = norm(cut.start - (corner.ends[i] == 0 ? side.start : side.end));
    side.trimmed[corner.ends[i]] = std::min(taken / norm(side.end - side.start), 1.0);
  }
}

void hide_minor_names(std::vector<DrawnEntity>& entities, llvm::function_ref<bool(std::size_t)> is_in_shape) {
  constexpr int kLongestNamedArray = 10;
  std::unordered_map<std::string_view, int> lengths;
  for (const DrawnEntity& entity : entities) {
    if (entity.name.ends_with(']')) ++lengths[stem_of(entity.name)];
  }
  for (std::size_t i = 0; i < entities.size(); ++i) {
    const std::string_view name = entities[i].name;
    entities[i].anonymous |=
        is_in_shape(i) || (name.ends_with(']') && lengths[stem_of(name)] > kLongestNamedArray);
  }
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
    const Path path(entity.name);
    for (std::size_t steps = 1; steps < path.steps().size(); ++steps) {
      if (const auto body = bodies.find(path.prefix(steps)); body != bodies.end()) entity.body = body->second;
    }
    if (entity.kind == ShapeKind::Body) bodies.emplace(entity.name, index);
    for (const std::uint32_t part : plan.statements[planned.statement].entities) {
      if (part != entity.body) entity.parts.push_back(part);
    }
  }
  for (const PlanCorner& corner : plan.corners) cut_corner(entities, corner);
  hide_minor_names(entities, [&](std::size_t i) {
    return plan.statements[plan.entities[i].statement].instance.starts_with("in ");
  });
  return entities;
}

}  // namespace gcs::drawing
