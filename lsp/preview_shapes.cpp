#include "lsp/preview_shapes.h"

#include <cmath>

namespace gcs::lsp {
namespace {

drawing::PageShape shape_of(const Model& model, const Sketch& sketch, EntityId id) {
  const Entity& entity = model.entities[id];
  const auto place = [&](EntityId of) {
    return drawing::Vec2{.x = sketch.geometry[of].at.x, .y = sketch.geometry[of].at.y};
  };
  drawing::PageShape shape{.name = entity.name,
                           .construction = entity.construction,
                           .built_in = entity.built_in(),
                           .at = place(entity.has_own_pose() ? id : entity.parts.front())};
  switch (entity.kind) {
    case EntityKind::Segment:
    case EntityKind::Line:
      shape.kind = entity.kind == EntityKind::Line ? ShapeKind::Line : ShapeKind::Segment;
      shape.start = shape.at;
      shape.end =
          entity.has_own_pose()
              ? shape.at + sketch.size * drawing::toward(drawing::to_radians(sketch.geometry[id].direction))
              : place(entity.parts[1]);
      break;
    case EntityKind::Circle:
      shape.kind = ShapeKind::Circle;
      shape.radius = std::abs(sketch.geometry[id].radius);
      break;
    case EntityKind::Arc:
      shape.kind = ShapeKind::Arc;
      shape.start = place(entity.parts[1]);
      shape.end = place(entity.parts[2]);
      shape.radius = norm(shape.start - shape.at);
      break;
    default:
      break;
  }
  return shape;
}

drawing::Vec2 nearest_point(const drawing::PageShape& line, const drawing::Box& box) {
  return box.empty() ? line.at : line.at + dot(box.center() - line.at, line.direction()) * line.direction();
}

}  // namespace

bool is_drawn(const drawing::PageShape& shape) {
  return !shape.built_in && drawing::is_finite(shape.at) && drawing::is_finite(shape.start) &&
         drawing::is_finite(shape.end) && std::isfinite(shape.radius);
}

Shapes shapes_of(const Model& model, const Sketch& sketch) {
  Shapes shapes;
  drawing::Box bounded;
  for (const EntityId id : model.entities.ids()) {
    const drawing::PageShape& shape = shapes.of[shapes.of.add(shape_of(model, sketch, id))];
    if (!is_drawn(shape) || shape.kind == ShapeKind::Line) continue;
    bounded.include(shape.at);
    if (shape.kind == ShapeKind::Segment) bounded.include(shape.end);
    if (shape.is_round()) bounded.include(shape.curve().bounds());
  }
  shapes.box = bounded;
  for (const drawing::PageShape& shape : shapes.of) {
    if (is_drawn(shape) && shape.kind == ShapeKind::Line) shapes.box.include(nearest_point(shape, bounded));
  }
  if (shapes.box.empty()) return shapes;
  // A lone point has no size by which to choose a scale.
  if (shapes.box.longer_side() == 0) shapes.box = shapes.box.grown(50 * sketch.size);

  for (drawing::PageShape& shape : shapes.of) {
    if (shape.kind != ShapeKind::Line) continue;
    const drawing::Vec2 half = (shapes.box.longer_side() / 2) * shape.direction();
    shape.at = nearest_point(shape, shapes.box);
    shape.start = shape.at - half;
    shape.end = shape.at + half;
  }
  return shapes;
}

Sketch sketch_after(const Model& model, Sketch sketch, const Runner& run) {
  std::size_t planned = 0;
  for (const EntityId id : model.entities.ids()) {
    if (model.entities[id].built_in()) continue;
    const Shape shape = run.shape(planned++);
    sketch.geometry[id] = {
        .at = {shape.at[0], shape.at[1]},
        .radius = shape.radius,
        .direction = drawing::to_degrees(drawing::heading(drawing::planar(shape.direction)))};
  }
  return sketch;
}

}  // namespace gcs::lsp
