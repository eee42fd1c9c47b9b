#include "compiler/model/geometry.h"

#include <cmath>

#include "compiler/model/sketch.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::inline model {
namespace {

using numeric::kRadiansPerDegree;

Vec3 vector_of(const Coordinates& parts) { return {parts[0], parts[1], parts[2]}; }

double degrees_of(const Vec3& way) { return std::atan2(way.y, way.x) / kRadiansPerDegree; }

/// A rough sketch may be degenerate, and then any axis will do.
Axes<double> axes_along(const Vec3& way, const Vec3& otherwise = kUnturned.z) {
  return axes_about(norm(way) > 0 ? normalized(way) : otherwise);
}

Geometry edge_between(const Vec3& start, const Vec3& end, const Vec3& otherwise = kUnturned.z) {
  const Vec3 way = end - start;
  return {.at = start,
          .direction = degrees_of(way),
          .axes = axes_along(way, otherwise),
          .start = start,
          .end = end};
}

}  // namespace

Geometry geometry_of(const Shape& shape) {
  const Vec3 at = vector_of(shape.at);
  const Vec3 way = vector_of(shape.direction);
  switch (shape.kind) {
    case ShapeKind::Point:
    case ShapeKind::Circle:
    case ShapeKind::Arc:
    case ShapeKind::Sphere:
      return {.at = at, .radius = shape.radius, .start = vector_of(shape.start), .end = vector_of(shape.end)};
    case ShapeKind::Segment:
      return edge_between(vector_of(shape.start), vector_of(shape.end));
    case ShapeKind::Line:
    case ShapeKind::Plane:
    case ShapeKind::Cylinder:
      return {.at = at, .radius = shape.radius, .direction = degrees_of(way), .axes = axes_about(way)};
    case ShapeKind::Frame:
    case ShapeKind::Body: {
      const auto& [x, y, z] = shape.rotation;
      const Axes<double> rows{vector_of(x), vector_of(y), vector_of(z)};
      return {.at = at, .direction = degrees_of(way), .axes = rows.inverse()};
    }
  }
  return {};
}

Geometry geometry_of(const Model& model, const Sketch& sketch, EntityId id) {
  const Entity& entity = model.entities[id];
  const Geometry& own = sketch.geometry[id];
  const auto part = [&](std::size_t i) { return sketch.geometry[entity.parts[i]].at; };
  switch (entity.kind) {
    case EntityKind::Point:
      return {.at = own.at};
    case EntityKind::Segment:
    case EntityKind::Line: {
      if (entity.is_edge())
        return edge_between(part(0), part(1), model.space == 2 ? kUnturned.x : kUnturned.z);
      if (model.space == 3) return {.at = own.at, .axes = own.axes};
      const double angle = own.direction * kRadiansPerDegree;
      return {
          .at = own.at, .direction = own.direction, .axes = axes_about({std::cos(angle), std::sin(angle)})};
    }
    case EntityKind::Circle:
    case EntityKind::Sphere:
      return {.at = part(0), .radius = own.radius};
    case EntityKind::Arc:
      return {.at = part(0), .radius = norm(part(1) - part(0)), .start = part(1), .end = part(2)};
    case EntityKind::Plane:
      if (entity.has_own_pose()) return {.at = own.at, .axes = own.axes};
      return {.at = part(0), .axes = axes_along(cross(part(1) - part(0), part(2) - part(0)))};
    case EntityKind::Cylinder: {
      const Geometry axis = geometry_of(model, sketch, entity.parts[0]);
      return {.at = axis.at, .radius = own.radius, .axes = axis.axes};
    }
    case EntityKind::Frame:
    case EntityKind::Body:
      return {.at = own.at, .direction = own.direction, .axes = own.axes};
  }
  return {};
}

Sketch sketch_after(const Model& model, Sketch sketch, const Runner& run) {
  std::size_t planned = 0;
  for (const EntityId id : model.entities.ids()) {
    if (model.entities[id].built_in()) continue;
    const Geometry solved = geometry_of(run.shape(planned++));
    Geometry& own = sketch.geometry[id];
    own.at = solved.at;
    own.radius = solved.radius;
    if (model.space == 2) {
      own.direction = solved.direction;
    } else {
      own.axes = solved.axes;
    }
  }
  return sketch;
}

Turn turn_of(const Axes<double>& axes) {
  // The axis, times the sine.
  const Vec3 skew = 0.5 * Vec3{axes.y.z - axes.z.y, axes.z.x - axes.x.z, axes.x.y - axes.y.x};
  const double cosine = (axes.x.x + axes.y.y + axes.z.z - 1) / 2;
  const double degrees = std::atan2(norm(skew), cosine) / kRadiansPerDegree;
  if (cosine > 0) return norm(skew) > kTolerance ? Turn{degrees, normalized(skew)} : Turn{};

  // The sine vanishes at a half turn, but every column of the symmetric part lies along the axis.
  std::size_t longest = 0;
  for (std::size_t i = 1; i < 3; ++i) {
    if (axes[i][i] > axes[longest][longest] + kTolerance) longest = i;
  }
  const Vec3 about =
      normalized((0.5 * (axes[longest] + axes.inverse()[longest])) - (cosine * kUnturned[longest]));
  return {degrees, dot(about, skew) < -kTolerance ? -about : about};
}

}  // namespace gcs::inline model
