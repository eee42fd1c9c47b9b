#include "lsp/preview/geometry_json.h"

namespace gcs::lsp::preview {
namespace {

using drawing::planar;
using drawing::to_degrees;

void write_coordinates(JsonWriter& out, std::initializer_list<double> coordinates) {
  out.array(coordinates, [&](double coordinate) { out.number(coordinate + 0.0); });
}

template <class Point>
void write_ends(JsonWriter& out, const Point& from, const Point& to) {
  write(out, "from", from);
  write(out, "to", to);
}

void write_arc(JsonWriter& out, const drawing::ArcStroke& arc) {
  write(out, "center", arc.center);
  write(out, "radius", arc.radius);
  write(out, "start", to_degrees(arc.start));
  write(out, "sweep", to_degrees(arc.sweep));
}

void write_points(JsonWriter& out, std::string_view key, std::span<const Vec3> points) {
  out.key(key).array(points, [&](const Vec3& at) { write_coordinates(out, {at.x, at.y, at.z}); });
}

void write_strokes(JsonWriter& out, const DrawnEntity& entity) {
  out.key("strokes").array(entity.strokes, [&](const std::vector<Vec3>& stroke) {
    out.array(stroke, [&](const Vec3& at) { write_coordinates(out, {at.x, at.y, at.z}); });
  });
}

}  // namespace

void write(JsonWriter& out, std::string_view key, Vec2 point) {
  write_coordinates(out.key(key), {point.x, point.y});
}

void write(JsonWriter& out, std::string_view key, const Vec3& point) {
  write_coordinates(out.key(key), {point.x, point.y, point.z});
}

void write_flat(JsonWriter& out, const DrawnEntity& entity) {
  switch (entity.kind) {
    case ShapeKind::Segment:
    case ShapeKind::Line:
      write_ends(out, planar(entity.drawn_start()), planar(entity.drawn_end()));
      break;
    case ShapeKind::Circle:
    case ShapeKind::Arc:
      write_arc(out, curve_of(entity));
      break;
    case ShapeKind::Point:
    case ShapeKind::Frame:
    case ShapeKind::Body:
    case ShapeKind::Plane:
    case ShapeKind::Sphere:
    case ShapeKind::Cylinder:
      write(out, "at", planar(entity.at));
      break;
  }
  out.key("kind").string(name_of(entity.kind));
}

void write_spatial(JsonWriter& out, const DrawnEntity& entity) {
  out.key("kind").string(name_of(entity.kind));
  out.key("member").boolean(entity.body.has_value());
  switch (entity.kind) {
    case ShapeKind::Point:
      return write(out, "at", entity.at);
    case ShapeKind::Segment:
    case ShapeKind::Line:
      write_ends(out, entity.start, entity.end);
      return out.key("centerLine").boolean(entity.centre_line);
    case ShapeKind::Cylinder:
      write_ends(out, entity.start, entity.end);
      return write(out, "radius", entity.radius);
    case ShapeKind::Circle:
    case ShapeKind::Arc:
    case ShapeKind::Sphere:
      write(out, "center", entity.at);
      return write(out, "radius", entity.radius);
    case ShapeKind::Plane:
      return write_points(out, "corners", entity.corners);
    case ShapeKind::Frame:
      out.key("knuckles").objects(entity.knuckles, [&](const drawing::Knuckle& knuckle) {
        write_ends(out, knuckle.start, knuckle.end);
        write(out, "radius", knuckle.radius);
      });
      return write_strokes(out, entity);
    case ShapeKind::Body:
      write(out, "at", entity.at);
      write_strokes(out, entity);
      return write_points(out, "ties", entity.corners);
  }
}

void write_marks(JsonWriter& out, const drawing::Drawing& marks, const Annotations& page) {
  out.key("lines").objects(marks.lines, [&](const drawing::LineStroke& line) {
    write_ends(out, page.in_figure(line.from), page.in_figure(line.to));
    out.key("extension").boolean(line.pen == drawing::Pen::Extension);
  });
  out.key("arcs").objects(marks.arcs, [&](drawing::ArcStroke arc) {
    arc.center = page.in_figure(arc.center);
    arc.radius /= page.scale;
    write_arc(out, arc);
    out.key("extension").boolean(arc.pen == drawing::Pen::Extension);
  });
  out.key("arrows").objects(marks.arrows, [&](const drawing::Arrow& arrow) {
    write(out, "tip", page.in_figure(arrow.tip));
    write(out, "angle", to_degrees(heading(arrow.direction)));
  });
  out.key("labels").objects(marks.labels, [&](const drawing::Label& label) {
    out.key("text").string(label.text);
    write(out, "at", page.in_figure(label.center));
    write(out, "angle", to_degrees(heading(label.along)));
  });
}

}  // namespace gcs::lsp::preview
