#include "compiler/drawing/scene_view.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace gcs::drawing {
namespace {

/// The image of a circle.
struct Ellipse {
  Vec2 center;
  Vec2 major;  ///< Half of each axis.
  Vec2 minor;

  /// Its minor axis points along the image of `normal`.
  static Ellipse of(const Vec3& center, const Vec3& normal, double radius, const Projection& projection) {
    const Vec2 along = unit(projection.of_vector(normal));
    const double size = projection.scale() * radius;
    return {.center = projection(center),
            .major = size * left_of(along),
            .minor = (size * std::abs(dot(normal, projection.toward_viewer()))) * along};
  }

  /// From one end of its major axis to the other, in chords that stray by a tenth of a pixel.
  void add_half(double sense, std::vector<Vec2>& corners) const {
    const double wanted = 3.5 * std::sqrt(norm(major));
    const int chords = wanted > 4 ? static_cast<int>(std::min(wanted, 96.0)) : 4;
    for (int i = 0; i <= chords; ++i) {
      const Vec2 turn = sense * toward(kHalfTurn * i / chords);
      corners.push_back(center + turn.x * major + turn.y * minor);
    }
  }

  Vec2 reach() const { return {.x = std::hypot(major.x, minor.x), .y = std::hypot(major.y, minor.y)}; }
};

/// The far halves of two equal ellipses, and the tangents that join them.
Polygon hull(Pen pen, const Ellipse& first, const Ellipse& second) {
  Polygon polygon{.pen = pen};
  first.add_half(-1, polygon.corners);
  second.add_half(1, polygon.corners);
  return polygon;
}

Pen pen_of(const DrawnEntity& entity) {
  if (entity.construction) return Pen::Construction;
  if (entity.centre_line) return Pen::CentreLine;
  if (entity.kind == ShapeKind::Plane) return Pen::Plane;
  return has_radius(entity.kind) ? Pen::Surface : Pen::Outline;
}

void draw_cylinder(const DrawnEntity& cylinder, const Projection& projection, Drawing& drawing) {
  const Ellipse start = Ellipse::of(cylinder.start, cylinder.axis(), cylinder.radius, projection);
  const Ellipse end = Ellipse::of(cylinder.end, cylinder.axis(), cylinder.radius, projection);
  const Ellipse& nearer = dot(cylinder.axis(), projection.toward_viewer()) > 0 ? end : start;
  drawing.polygons.push_back(hull(pen_of(cylinder), start, end));
  drawing.polygons.push_back(hull(pen_of(cylinder), nearer, nearer));
}

void draw_sphere(const DrawnEntity& sphere, const Projection& projection, Drawing& drawing) {
  drawing.arcs.push_back(
      {.pen = pen_of(sphere), .center = projection(sphere.at), .radius = projection.scale() * sphere.radius});
  const Ellipse equator = Ellipse::of(sphere.at, kUnturned.z, sphere.radius, projection);
  drawing.polygons.push_back(hull(Pen::Faint, equator, equator));
}

void draw_symbol(const DrawnEntity& entity, const Projection& projection, Drawing& drawing) {
  const Pen pen = entity.construction ? Pen::Construction : entity.is(kFrame) ? Pen::Surface : Pen::Outline;
  for (const std::vector<Vec3>& stroke : entity.strokes) {
    for (std::size_t i = 1; i < stroke.size(); ++i)
      drawing.lines.push_back({.pen = pen, .from = projection(stroke[i - 1]), .to = projection(stroke[i])});
  }
  for (const auto& [start, end, radius] : entity.knuckles) {
    if (start == end) {
      drawing.arcs.push_back(
          {.pen = pen, .center = projection(start), .radius = projection.scale() * radius});
      continue;
    }
    draw_cylinder(DrawnEntity::of(
                      ShapeKind::Cylinder,
                      {.radius = radius, .axes = axes_about(unit(end - start)), .start = start, .end = end}),
                  projection, drawing);
  }
}

void draw(const DrawnEntity& entity, const Projection& projection, Drawing& drawing) {
  draw_symbol(entity, projection, drawing);
  switch (entity.kind) {
    case ShapeKind::Segment:
    case ShapeKind::Line:
      return drawing.lines.push_back(
          {.pen = pen_of(entity), .from = projection(entity.start), .to = projection(entity.end)});
    case ShapeKind::Cylinder:
      return draw_cylinder(entity, projection, drawing);
    case ShapeKind::Sphere:
      return draw_sphere(entity, projection, drawing);
    case ShapeKind::Plane:
      drawing.polygons.push_back({.pen = pen_of(entity)});
      for (const Vec3& corner : entity.corners) drawing.polygons.back().corners.push_back(projection(corner));
      return;
    case ShapeKind::Body:
      for (const Vec3& member : entity.corners)
        drawing.lines.push_back({.pen = Pen::Faint, .from = projection(entity.at), .to = projection(member)});
      return;
    case ShapeKind::Point:
    case ShapeKind::Frame:
    case ShapeKind::Circle:
    case ShapeKind::Arc:
      return;
  }
}

}  // namespace

Box box_of(const Scene& scene, Viewpoint viewpoint) {
  const Projection projection(viewpoint);
  Box box;
  const auto include = [&](const Vec3& center, Vec2 reach) {
    box.include(projection(center) - reach);
    box.include(projection(center) + reach);
  };
  for (const DrawnEntity& entity : scene.entities) {
    if (!entity.is_drawn()) continue;
    for (const Vec3& corner : entity.corners) include(corner, {});
    for (const std::vector<Vec3>& stroke : entity.strokes) {
      for (const Vec3& corner : stroke) include(corner, {});
    }
    for (const auto& [start, end, radius] : entity.knuckles) {
      for (const Vec3& middle : {start, end}) include(middle, {.x = radius, .y = radius});
    }
    switch (entity.kind) {
      case ShapeKind::Segment:
      case ShapeKind::Line:
      case ShapeKind::Cylinder:
        for (const Vec3& end : {entity.start, entity.end})
          include(end, Ellipse::of({}, entity.axis(), entity.radius, projection).reach());
        break;
      case ShapeKind::Point:
      case ShapeKind::Frame:
      case ShapeKind::Circle:
      case ShapeKind::Arc:
      case ShapeKind::Sphere:
      case ShapeKind::Body:
        include(entity.at, {.x = entity.radius, .y = entity.radius});
        break;
      case ShapeKind::Plane:
        break;
    }
  }
  // A lone point, or a line that is seen from its end, has no size by which to choose a scale.
  return box.empty() || box.longer_side() > 1e-3 * scene.size ? box : box.grown(scene.size / 2);
}

Drawing outline_of(const Scene& scene, const Projection& projection) {
  Drawing drawing;
  for (const DrawnEntity& entity : scene.entities) {
    if (entity.is_drawn()) draw(entity, projection, drawing);
  }
  return drawing;
}

Drawing axis_triad(const Projection& projection, Vec2 corner) {
  constexpr double kLength = 30;
  Drawing triad;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const Vec2 way = kLength * projection.of_vector(kUnturned[axis]);
    if (norm(way) < 3) continue;
    triad.lines.push_back({.pen = Pen::Faint, .from = corner, .to = corner + way});
    Label name =
        Label::of(LabelKind::Caption, std::string(1, "xyz"[axis])).beside(corner + way, unit(way), 2);
    // Two axes may point the same way on the page.
    while (std::ranges::any_of(
        triad.labels, [&](const Label& other) { return norm(other.center - name.center) < 1.2 * kFontSize; }))
      name.center = name.center + 2 * unit(way);
    triad.labels.push_back(name);
  }
  return triad;
}

}  // namespace gcs::drawing
