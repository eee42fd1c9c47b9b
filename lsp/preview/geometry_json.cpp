#include "lsp/preview/geometry_json.h"

#include <utility>

namespace gcs::lsp::preview {
namespace {

Json straight_json(drawing::Vec2 from, drawing::Vec2 to) {
  return Json::object({{"from", point_json(from)}, {"to", point_json(to)}});
}

Json round_json(const drawing::ArcStroke& arc) {
  return Json::object({{"center", point_json(arc.center)},
                       {"radius", arc.radius},
                       {"start", drawing::to_degrees(arc.start)},
                       {"sweep", drawing::to_degrees(arc.sweep)}});
}

}  // namespace

Json point_json(drawing::Vec2 point) { return Json::Array{point.x, point.y}; }

Json point_json(const Vec3& point) { return Json::Array{point.x, point.y, point.z}; }

Json flat_json(const drawing::DrawnEntity& shape) {
  if (!shape.is_drawn()) return {};
  Json json = Json::object({{"at", point_json(drawing::planar(shape.at))}});
  if (shape.is_straight()) json = straight_json(drawing::planar(shape.start), drawing::planar(shape.end));
  if (shape.is_round()) json = round_json(curve_of(shape));
  json.add("kind", name_of(shape.kind));
  return json;
}

Json spatial_json(const drawing::DrawnEntity& entity) {
  if (!entity.is_drawn()) return {};
  Json json = Json::object({{"kind", name_of(entity.kind)}, {"member", entity.body.has_value()}});
  if (entity.is_straight() || entity.kind == ShapeKind::Cylinder) {
    json.add("from", point_json(entity.start));
    json.add("to", point_json(entity.end));
  } else if (entity.kind != ShapeKind::Plane) {
    json.add(entity.kind == ShapeKind::Sphere ? "center" : "at", point_json(entity.at));
  }
  if (entity.is_straight()) json.add("centerLine", entity.centre_line);
  if (has_radius(entity.kind)) json.add("radius", entity.radius);
  if (entity.kind == ShapeKind::Plane || entity.kind == ShapeKind::Body) {
    Json::Array corners;
    for (const Vec3& corner : entity.corners) corners.push_back(point_json(corner));
    json.add(entity.kind == ShapeKind::Plane ? "corners" : "ties", std::move(corners));
  }
  return json;
}

Json dimension_json(const PlacedDimension& dimension, const Annotations& page, bool conflict) {
  Json::Array lines;
  for (const drawing::LineStroke& line : dimension.marks.lines) {
    lines.push_back(straight_json(page.in_figure(line.from), page.in_figure(line.to)));
    lines.back().add("extension", line.pen == drawing::Pen::Extension);
  }
  Json::Array arcs;
  for (drawing::ArcStroke arc : dimension.marks.arcs) {
    arc.center = page.in_figure(arc.center);
    arc.radius /= page.scale;
    arcs.push_back(round_json(arc));
    arcs.back().add("extension", arc.pen == drawing::Pen::Extension);
  }
  Json::Array arrows;
  for (const drawing::Arrow& arrow : dimension.marks.arrows) {
    arrows.push_back(Json::object({{"tip", point_json(page.in_figure(arrow.tip))},
                                   {"angle", drawing::to_degrees(drawing::heading(arrow.direction))}}));
  }
  Json::Array labels;
  for (const drawing::Label& label : dimension.marks.labels) {
    labels.push_back(Json::object({{"text", label.text},
                                   {"at", point_json(page.in_figure(label.center))},
                                   {"angle", drawing::to_degrees(drawing::heading(label.along))}}));
  }
  return Json::object({{"statement", dimension.statement.index},
                       {"conflict", conflict},
                       {"lines", std::move(lines)},
                       {"arcs", std::move(arcs)},
                       {"arrows", std::move(arrows)},
                       {"labels", std::move(labels)}});
}

}  // namespace gcs::lsp::preview
