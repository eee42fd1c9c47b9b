#include "compiler/drawing/flat_figure.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace gcs::drawing {
namespace {

constexpr double kRoomForFeature = 44;
constexpr double kLineOverhang = 28;

void add_built_ins(const Plan& plan, std::vector<DrawnEntity>& entities) {
  const auto mentioned = [&](std::string_view name) {
    return std::ranges::any_of(plan.dimensions, [&](const PlanDimension& dimension) {
      const bool coordinate = dimension.measurement == "x" || dimension.measurement == "y";
      return (coordinate && name == "origin") || std::ranges::count(dimension.operands, name) > 0;
    });
  };
  const auto add = [&](std::string_view name, ShapeKind kind, const Vec3& axis) {
    if (!mentioned(name)) return;
    DrawnEntity& entity = entities.emplace_back(DrawnEntity::of(kind, {.axes = axes_about(axis)}));
    entity.name = name;
    entity.construction = true;
    entity.built_in = true;
  };
  add("origin", ShapeKind::Point, kUnturned.z);
  add("x_axis", ShapeKind::Line, kUnturned.x);
  add("y_axis", ShapeKind::Line, kUnturned.y);
}

/// Removes the entities that are too far away, and returns the box around the others.
Box frame(std::vector<DrawnEntity>& entities) {
  std::set<std::pair<double, double>> arc_centers;
  for (const DrawnEntity& entity : entities) {
    if (entity.kind == ShapeKind::Arc) arc_centers.emplace(entity.at.x, entity.at.y);
  }
  const auto dispensable = [&](const DrawnEntity& entity) {
    return entity.built_in ||
           (entity.kind == ShapeKind::Point && arc_centers.contains({entity.at.x, entity.at.y}));
  };

  Box box;
  for (const DrawnEntity& entity : entities) {
    if (!dispensable(entity)) box.include(bounds_of(entity));
  }
  const Box bounded = box;
  for (const DrawnEntity& entity : entities) {
    if (entity.kind == ShapeKind::Line && !entity.built_in) box.include(nearest_point(entity, bounded));
  }

  const Box core = box;
  std::erase_if(entities, [&](const DrawnEntity& entity) {
    // Dimensions start from a built-in entity, so it is worth more empty page than a centre is.
    const Box reach = core.grown((entity.built_in ? 1.5 : 0.6) * core.longer_side());
    return dispensable(entity) && core.longer_side() > 0 && !reach.contains(nearest_point(entity, core));
  });
  for (const DrawnEntity& entity : entities) {
    if (dispensable(entity)) box.include(nearest_point(entity, core));
  }
  return box.empty() ? Box{.low = {}, .high = {}} : box;
}

/// The length on the page of the figure's longer side.
double page_size(const std::vector<DrawnEntity>& entities, double longer_side, std::size_t dimensions) {
  std::vector<double> features;
  for (const DrawnEntity& entity : entities) {
    if (entity.kind == ShapeKind::Segment) features.push_back(norm(entity.end - entity.start));
    if (entity.is_round()) features.push_back(2 * entity.radius);
  }
  double wanted = 110 * std::sqrt(static_cast<double>(dimensions));
  if (!features.empty()) {
    const auto small = features.begin() + static_cast<std::ptrdiff_t>(features.size() / 3);
    std::ranges::nth_element(features, small);
    if (*small > 0) wanted = std::max(wanted, kRoomForFeature * (longer_side / *small));
  }
  // A few small features do not justify a page that is mostly empty.
  wanted = std::min(wanted, 200 * std::sqrt(static_cast<double>(entities.size())));
  return std::round(std::clamp(wanted, kSmallestPage, kLargestPage));
}

/// A grid far finer than a pixel keeps the solver's last bits from deciding between equally good layouts.
double snapped(double pixels) { return std::round(pixels * 4096) / 4096; }

void clip_line(DrawnEntity& line, const Box& box) {
  double first = -Box::kFar;
  double last = Box::kFar;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (line.axis()[axis] == 0) continue;
    const double low = (spatial(box.low) - line.at)[axis] / line.axis()[axis];
    const double high = (spatial(box.high) - line.at)[axis] / line.axis()[axis];
    first = std::max(first, std::min(low, high));
    last = std::min(last, std::max(low, high));
  }
  line.start = line.at + first * line.axis();
  line.end = line.at + last * line.axis();
}

}  // namespace

ArcStroke curve_of(const DrawnEntity& entity) {
  ArcStroke stroke{.center = planar(entity.at), .radius = entity.radius};
  if (entity.kind == ShapeKind::Arc) {
    const Vec2 first = planar(entity.start - entity.at);
    stroke.start = heading(first);
    // Ends that coincide make a whole circle.
    if (norm(entity.end - entity.start) > 1e-6 * entity.radius)
      stroke.sweep = sweep_between(first, planar(entity.end - entity.at));
  }
  return stroke;
}

Box bounds_of(const DrawnEntity& entity) {
  if (entity.kind == ShapeKind::Line) return {};
  Drawing drawing;
  add_outline(drawing, entity, Pen::Outline);
  if (entity.kind == ShapeKind::Point) drawing.dots.push_back({.at = planar(entity.at)});
  return drawing.bounds();
}

Vec2 nearest_point(const DrawnEntity& entity, const Box& box) {
  const Vec2 at = planar(entity.at);
  if (entity.kind == ShapeKind::Point || box.empty()) return at;
  return at + dot(box.center() - at, planar(entity.axis())) * planar(entity.axis());
}

void add_outline(Drawing& drawing, const DrawnEntity& entity, Pen pen) {
  switch (entity.kind) {
    case ShapeKind::Segment:
    case ShapeKind::Line:
      return drawing.lines.push_back(
          {.pen = pen, .from = planar(entity.drawn_start()), .to = planar(entity.drawn_end())});
    case ShapeKind::Circle:
    case ShapeKind::Arc:
      drawing.arcs.emplace_back(curve_of(entity)).pen = pen;
      return;
    case ShapeKind::Point:
    case ShapeKind::Body:
    case ShapeKind::Plane:
    case ShapeKind::Sphere:
    case ShapeKind::Cylinder:
    case ShapeKind::Frame:
      return;
  }
}

FlatFigure fit_to_page(const Plan& plan, const Runner& solved) {
  std::vector<DrawnEntity> entities = entities_of(plan, solved);
  const auto is_lost = [](const DrawnEntity& entity) { return !entity.is_finite(); };
  std::erase_if(entities, is_lost);
  for (DrawnEntity& entity : entities) {
    if (entity.kind == ShapeKind::Body) entity.kind = ShapeKind::Point;
  }
  add_built_ins(plan, entities);

  const Box box = frame(entities);
  const double side = box.longer_side() > 0 ? box.longer_side() : 1;
  const double page = page_size(entities, side, plan.dimensions.size());
  const auto length_on_page = [&](double length) { return snapped(length / side * page); };
  const auto on_page = [&](Vec2 point) {
    return Vec2{.x = length_on_page(point.x - box.low.x), .y = length_on_page(point.y - box.low.y)};
  };

  Box page_box{.low = {}, .high = on_page(box.high)};
  if (!is_finite(page_box.high)) return {.box = {.low = {}, .high = {}}};
  const bool has_extent = box.longer_side() > 0;
  const Box line_box = page_box.grown(has_extent ? kLineOverhang : kSmallestPage / 4);
  for (DrawnEntity& entity : entities) {
    if (entity.kind == ShapeKind::Line) {
      entity.at = spatial(on_page(nearest_point(entity, box)));
      clip_line(entity, line_box);
      page_box = line_box;
      continue;
    }
    entity.at = spatial(on_page(planar(entity.at)));
    if (entity.is(kSegment | kArc)) {
      entity.start = spatial(on_page(planar(entity.start)));
      entity.end = spatial(on_page(planar(entity.end)));
    }
    entity.radius = length_on_page(entity.radius);
  }
  std::erase_if(entities, is_lost);
  return {.entities = std::move(entities), .box = page_box};
}

}  // namespace gcs::drawing
