#include "lsp/preview_shapes.h"

#include <cmath>

namespace gcs::lsp {
namespace {

PageShape shape_of(const Model& model, const Sketch& sketch, EntityId id) {
  const Entity& entity = model.entities[id];
  const auto place = [&](EntityId of) { return Vector2{.x = sketch.poses[of].x, .y = sketch.poses[of].y}; };
  PageShape shape{.name = entity.name,
                  .construction = entity.construction,
                  .built_in = entity.built_in(),
                  .at = place(entity.parts.empty() ? id : entity.parts.front())};
  switch (entity.kind) {
    case EntityKind::Segment:
    case EntityKind::Line:
      shape.kind = entity.kind == EntityKind::Line ? ShapeKind::Line : ShapeKind::Segment;
      shape.start = shape.at;
      shape.end = entity.parts.empty()
                      ? shape.at + sketch.size * toward(to_radians(sketch.poses[id].direction))
                      : place(entity.parts[1]);
      break;
    case EntityKind::Circle:
      shape.kind = ShapeKind::Circle;
      shape.radius = std::abs(sketch.poses[id].radius);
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

Vector2 nearest_point(const PageShape& line, const Box& box) {
  return box.empty() ? line.at : line.at + dot(box.center() - line.at, line.direction()) * line.direction();
}

}  // namespace

bool is_drawn(const PageShape& shape) {
  return !shape.built_in && is_finite(shape.at) && is_finite(shape.start) && is_finite(shape.end) &&
         std::isfinite(shape.radius);
}

Shapes shapes_of(const Model& model, const Sketch& sketch) {
  Shapes shapes;
  Box bounded;
  for (const EntityId id : model.entities.ids()) {
    const PageShape& shape = shapes.of[shapes.of.add(shape_of(model, sketch, id))];
    if (!is_drawn(shape) || shape.kind == ShapeKind::Line) continue;
    bounded.include(shape.at);
    if (shape.kind == ShapeKind::Segment) bounded.include(shape.end);
    if (shape.is_round()) bounded.include(shape.curve().bounds());
  }
  shapes.box = bounded;
  for (const PageShape& shape : shapes.of) {
    if (is_drawn(shape) && shape.kind == ShapeKind::Line) shapes.box.include(nearest_point(shape, bounded));
  }
  if (shapes.box.empty()) return shapes;
  // A lone point has no size by which to choose a scale.
  if (shapes.box.longer_side() == 0) shapes.box = shapes.box.grown(50 * sketch.size);

  for (PageShape& shape : shapes.of) {
    if (shape.kind != ShapeKind::Line) continue;
    const Vector2 half = (shapes.box.longer_side() / 2) * shape.direction();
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
    sketch.poses[id] = {.x = shape.at[0],
                        .y = shape.at[1],
                        .radius = shape.radius,
                        .direction = to_degrees(heading(planar(shape.direction)))};
  }
  return sketch;
}

}  // namespace gcs::lsp
