#include "lsp/solved_scene.h"

#include <utility>

namespace gcs::lsp {
namespace {

/// A line or a segment.
Shape straight_shape(const Entity& entity, const Sketch& sketch, EntityId id) {
  if (entity.parts.empty()) {
    const Pose& pose = sketch.poses[id];
    return {
        .kind = ShapeKind::Line, .at = coordinates_of(pose.at()), .direction = coordinates_of(pose.axes.z)};
  }
  const Vec3 start = sketch.poses[entity.parts[0]].at();
  const Vec3 end = sketch.poses[entity.parts[1]].at();
  return {.kind = entity.kind == EntityKind::Line ? ShapeKind::Line : ShapeKind::Segment,
          .at = coordinates_of(start),
          .direction = coordinates_of(unit(end - start)),
          .start = coordinates_of(start),
          .end = coordinates_of(end)};
}

}  // namespace

Shape spatial_shape(const Model& model, const Sketch& sketch, EntityId id) {
  const Entity& entity = model.entities[id];
  const Pose& pose = sketch.poses[id];
  const auto part = [&](std::size_t i) { return sketch.poses[entity.parts[i]].at(); };
  const double radius = entity.placement.exact && entity.placement.radius
                            ? model.exprs[entity.placement.radius].value
                            : pose.radius;
  switch (entity.kind) {
    case EntityKind::Segment:
    case EntityKind::Line:
      return straight_shape(entity, sketch, id);
    case EntityKind::Plane: {
      const bool is_free = entity.parts.empty();
      return {.kind = ShapeKind::Plane,
              .at = coordinates_of(is_free ? pose.at() : part(0)),
              .direction =
                  coordinates_of(is_free ? pose.axes.z : unit(cross(part(1) - part(0), part(2) - part(0))))};
    }
    case EntityKind::Sphere:
      return {.kind = ShapeKind::Sphere, .at = coordinates_of(part(0)), .radius = radius};
    case EntityKind::Cylinder: {
      const Shape axis = straight_shape(model.entities[entity.parts[0]], sketch, entity.parts[0]);
      return {.kind = ShapeKind::Cylinder, .at = axis.at, .direction = axis.direction, .radius = radius};
    }
    case EntityKind::Body: {
      const Axes<double> rows = pose.axes.inverse();
      return {.kind = ShapeKind::Body,
              .at = coordinates_of(pose.at()),
              .rotation = {coordinates_of(rows.x), coordinates_of(rows.y), coordinates_of(rows.z)}};
    }
    default:
      return {.at = coordinates_of(pose.at())};
  }
}

SpaceScene scene_of(const Model& model, const Sketch& sketch, const Runner* run) {
  const auto declared = [&](const auto& ids) {
    std::vector<std::uint32_t> indices;
    for (const EntityId id : ids) {
      if (!model.entities[id].built_in()) indices.push_back(id.index);
    }
    return indices;
  };
  std::vector<Solid> solids;
  std::size_t planned = 0;
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    Solid& solid = solids.emplace_back(Solid::of(
        run == nullptr || entity.built_in() ? spatial_shape(model, sketch, id) : run->shape(planned++)));
    solid.name = entity.name;
    solid.construction = entity.construction;
    solid.built_in = entity.built_in();
    if (entity.body) solid.body = entity.body.index;
    solid.parts = declared(entity.parts);
  }
  std::vector<Link> links;
  for (const Constraint& constraint : model.constraints) {
    if (!constraint.candidate) links.push_back(declared(entities_named(model, constraint)));
  }
  return make_scene(std::move(solids), links);
}

}  // namespace gcs::lsp
