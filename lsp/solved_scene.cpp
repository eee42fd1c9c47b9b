#include "lsp/solved_scene.h"

#include <utility>

namespace gcs::lsp {
namespace {

/// A line or a segment.
Shape straight_shape(const Entity& entity, const Sketch& sketch, EntityId id) {
  if (entity.has_own_pose()) {
    const Geometry& pose = sketch.geometry[id];
    return {.kind = ShapeKind::Line,
            .at = drawing::coordinates_of(pose.at),
            .direction = drawing::coordinates_of(pose.axes.z)};
  }
  const Vec3 start = sketch.geometry[entity.parts[0]].at;
  const Vec3 end = sketch.geometry[entity.parts[1]].at;
  return {.kind = entity.kind == EntityKind::Line ? ShapeKind::Line : ShapeKind::Segment,
          .at = drawing::coordinates_of(start),
          .direction = drawing::coordinates_of(drawing::unit(end - start)),
          .start = drawing::coordinates_of(start),
          .end = drawing::coordinates_of(end)};
}

}  // namespace

Shape spatial_shape(const Model& model, const Sketch& sketch, EntityId id) {
  const Entity& entity = model.entities[id];
  const Geometry& pose = sketch.geometry[id];
  const auto part = [&](std::size_t i) { return sketch.geometry[entity.parts[i]].at; };
  const double radius = entity.placement.exact && entity.placement.radius
                            ? model.exprs[entity.placement.radius].value
                            : pose.radius;
  switch (entity.kind) {
    case EntityKind::Segment:
    case EntityKind::Line:
      return straight_shape(entity, sketch, id);
    case EntityKind::Plane: {
      const bool is_free = entity.has_own_pose();
      return {.kind = ShapeKind::Plane,
              .at = drawing::coordinates_of(is_free ? pose.at : part(0)),
              .direction = drawing::coordinates_of(
                  is_free ? pose.axes.z : drawing::unit(cross(part(1) - part(0), part(2) - part(0))))};
    }
    case EntityKind::Sphere:
      return {.kind = ShapeKind::Sphere, .at = drawing::coordinates_of(part(0)), .radius = radius};
    case EntityKind::Cylinder: {
      const Shape axis = straight_shape(model.entities[entity.parts[0]], sketch, entity.parts[0]);
      return {.kind = ShapeKind::Cylinder, .at = axis.at, .direction = axis.direction, .radius = radius};
    }
    case EntityKind::Body: {
      const Axes<double> rows = pose.axes.inverse();
      return {.kind = ShapeKind::Body,
              .at = drawing::coordinates_of(pose.at),
              .rotation = {drawing::coordinates_of(rows.x), drawing::coordinates_of(rows.y),
                           drawing::coordinates_of(rows.z)}};
    }
    default:
      return {.at = drawing::coordinates_of(pose.at)};
  }
}

drawing::SpaceScene scene_of(const Model& model, const Sketch& sketch, const Runner* run) {
  const auto declared = [&](const auto& ids) {
    std::vector<std::uint32_t> indices;
    for (const EntityId id : ids) {
      if (!model.entities[id].built_in()) indices.push_back(id.index);
    }
    return indices;
  };
  std::vector<drawing::Solid> solids;
  std::size_t planned = 0;
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    drawing::Solid& solid = solids.emplace_back(drawing::Solid::of(
        run == nullptr || entity.built_in() ? spatial_shape(model, sketch, id) : run->shape(planned++)));
    solid.name = entity.name;
    solid.construction = entity.construction;
    solid.built_in = entity.built_in();
    if (entity.body) solid.body = entity.body.index;
    solid.parts = declared(entity.parts);
  }
  std::vector<drawing::Link> links;
  for (const Constraint& constraint : model.constraints) {
    if (!constraint.candidate) links.push_back(declared(entities_named(model, constraint)));
  }
  return drawing::make_scene(std::move(solids), links);
}

}  // namespace gcs::lsp
