#include "lsp/preview/entities.h"
#include "compiler/model/instances.h"

#include <llvm/ADT/ArrayRef.h>
#include "compiler/model/joints.h"

namespace gcs::lsp::preview {
namespace {

using drawing::Box, drawing::DrawnEntity;

std::vector<std::uint32_t> declared(const Model& model, llvm::ArrayRef<EntityId> ids) {
  std::vector<std::uint32_t> indices;
  for (const EntityId id : ids) {
    if (!model.entities[id].built_in()) indices.push_back(id.index);
  }
  return indices;
}

std::vector<DrawnEntity> entities_of(const Model& model, const Sketch& sketch) {
  std::vector<DrawnEntity> entities;
  entities.reserve(model.entities.size());
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    DrawnEntity& drawn = entities.emplace_back(DrawnEntity::of(entity.kind, geometry_of(model, sketch, id)));
    drawn.name = entity.name;
    drawn.construction = entity.construction;
    drawn.built_in = entity.built_in();
    if (entity.body) drawn.body = entity.body.index;
    drawn.parts = declared(model, entity.parts);
  }
  for (const auto& [cut, sides, ends] : model.corners)
    drawing::cut_corner(entities, {cut.index, declared(model, sides), {ends[0], ends[1]}});
  drawing::hide_minor_names(entities, [&](std::size_t i) {
    return instance_in_words(model, model.entities[EntityId(i)].origin.instance).starts_with("in ");
  });
  return entities;
}

}  // namespace

drawing::FlatFigure flat_figure_of(const Model& model, const Sketch& sketch) {
  drawing::FlatFigure figure{.entities = entities_of(model, sketch)};
  Box& box = figure.box;
  for (DrawnEntity& entity : figure.entities) {
    if (entity.kind == ShapeKind::Body) entity.kind = ShapeKind::Point;
    if (!entity.is_drawn() || entity.kind == ShapeKind::Line) continue;
    box.include(drawing::planar(entity.at));
    box.include(bounds_of(entity));
  }
  const Box bounded = box;
  for (const DrawnEntity& entity : figure.entities) {
    if (entity.is_drawn() && entity.kind == ShapeKind::Line) box.include(nearest_point(entity, bounded));
  }
  if (box.empty()) return figure;
  // A lone point has no size by which to choose a scale.
  if (box.longer_side() == 0) box = box.grown(50 * sketch.size);

  for (DrawnEntity& entity : figure.entities) {
    if (entity.kind != ShapeKind::Line) continue;
    const Vec3 half = (box.longer_side() / 2) * entity.axis();
    entity.at = drawing::spatial(nearest_point(entity, box));
    entity.start = entity.at - half;
    entity.end = entity.at + half;
  }
  return figure;
}

drawing::Scene scene_of(const Model& model, const Sketch& sketch) {
  std::vector<drawing::Link> links;
  std::vector<PlanJoint> joints;
  for (const Constraint& constraint : model.constraints) {
    if (!constraint.candidate) links.push_back(declared(model, entities_named(model, constraint)));
    if (joint::freedom_of(constraint))
      joints.push_back({std::string(constraint.relation->name), links.back()});
  }
  return drawing::make_scene(entities_of(model, sketch), links, joints);
}

}  // namespace gcs::lsp::preview
