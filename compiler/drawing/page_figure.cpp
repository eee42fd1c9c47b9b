#include "compiler/drawing/page_figure.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace gcs::drawing {
namespace {

constexpr double kRoomForFeature = 44;
constexpr double kLineOverhang = 28;

/// Until it is clipped, a line is its point `at` and its direction `end`.
PageShape in_figure_units(const PlanEntity& entity, const Shape& shape) {
  return {.name = entity.name,
          // A body is drawn as its members and a point at its origin.
          .kind = entity.kind == ShapeKind::Body ? ShapeKind::Point : entity.kind,
          .construction = entity.construction,
          .at = planar(shape.at),
          .start = planar(shape.start),
          .end = entity.kind == ShapeKind::Line ? unit(planar(shape.direction)) : planar(shape.end),
          .radius = std::abs(shape.radius)};
}

bool is_finite(const PageShape& shape) {
  return is_finite(shape.at) && is_finite(shape.start) && is_finite(shape.end) && std::isfinite(shape.radius);
}

void add_built_ins(const Plan& plan, std::vector<PageShape>& shapes) {
  const auto mentioned = [&](std::string_view name) {
    return std::ranges::any_of(plan.dimensions, [&](const PlanDimension& dimension) {
      const bool coordinate = dimension.measurement == "x" || dimension.measurement == "y";
      return (coordinate && name == "origin") || std::ranges::count(dimension.operands, name) > 0;
    });
  };
  for (PageShape shape :
       {PageShape{.name = "origin"}, PageShape{.name = "x_axis", .kind = ShapeKind::Line, .end = {.x = 1}},
        PageShape{.name = "y_axis", .kind = ShapeKind::Line, .end = {.y = 1}}}) {
    shape.construction = true;
    shape.built_in = true;
    if (mentioned(shape.name)) shapes.push_back(shape);
  }
}

/// The point of a point or a line that is nearest to the box's centre.
Vec2 nearest_point(const PageShape& shape, const Box& box) {
  if (shape.kind == ShapeKind::Point || box.empty()) return shape.at;
  return shape.at + dot(box.center() - shape.at, shape.end) * shape.end;
}

/// Removes the shapes that are too far away, and returns the box around the others.
Box frame(std::vector<PageShape>& shapes) {
  std::set<std::pair<double, double>> arc_centers;
  for (const PageShape& shape : shapes) {
    if (shape.kind == ShapeKind::Arc) arc_centers.emplace(shape.at.x, shape.at.y);
  }
  const auto dispensable = [&](const PageShape& shape) {
    return shape.built_in ||
           (shape.kind == ShapeKind::Point && arc_centers.contains({shape.at.x, shape.at.y}));
  };

  Box box;
  for (const PageShape& shape : shapes) {
    if (shape.is_round()) box.include(shape.curve().bounds());
    if (shape.kind == ShapeKind::Point && !dispensable(shape)) box.include(shape.at);
    if (shape.kind == ShapeKind::Segment) {
      box.include(shape.start);
      box.include(shape.end);
    }
  }
  const Box bounded = box;
  for (const PageShape& shape : shapes) {
    if (shape.kind == ShapeKind::Line && !shape.built_in) box.include(nearest_point(shape, bounded));
  }

  const Box core = box;
  std::erase_if(shapes, [&](const PageShape& shape) {
    // Dimensions start from a built-in shape, so it is worth more empty page than a centre is.
    const Box reach = core.grown((shape.built_in ? 1.5 : 0.6) * core.longer_side());
    return dispensable(shape) && core.longer_side() > 0 && !reach.contains(nearest_point(shape, core));
  });
  for (const PageShape& shape : shapes) {
    if (dispensable(shape)) box.include(nearest_point(shape, core));
  }
  return box.empty() ? Box{.low = {}, .high = {}} : box;
}

/// The length on the page of the figure's longer side.
double page_size(const std::vector<PageShape>& shapes, double longer_side, std::size_t dimensions) {
  std::vector<double> features;
  for (const PageShape& shape : shapes) {
    if (shape.kind == ShapeKind::Segment) features.push_back(norm(shape.end - shape.start));
    if (shape.is_round()) features.push_back(2 * shape.radius);
  }
  double wanted = 110 * std::sqrt(static_cast<double>(dimensions));
  if (!features.empty()) {
    const auto small = features.begin() + static_cast<std::ptrdiff_t>(features.size() / 3);
    std::ranges::nth_element(features, small);
    if (*small > 0) wanted = std::max(wanted, kRoomForFeature * (longer_side / *small));
  }
  // A few small features do not justify a page that is mostly empty.
  wanted = std::min(wanted, 200 * std::sqrt(static_cast<double>(shapes.size())));
  return std::round(std::clamp(wanted, kSmallestPage, kLargestPage));
}

/// A grid far finer than a pixel keeps the solver's last bits from deciding between equally good layouts.
double snapped(double pixels) { return std::round(pixels * 4096) / 4096; }

void clip_line(PageShape& line, const Box& box) {
  const Vec2 direction = line.end;
  double first = -Box::kFar;
  double last = Box::kFar;
  for (const auto axis : {&Vec2::x, &Vec2::y}) {
    if (direction.*axis == 0) continue;
    const double low = (box.low.*axis - line.at.*axis) / direction.*axis;
    const double high = (box.high.*axis - line.at.*axis) / direction.*axis;
    first = std::max(first, std::min(low, high));
    last = std::min(last, std::max(low, high));
  }
  line.start = line.at + first * direction;
  line.end = line.at + last * direction;
}

}  // namespace

ArcStroke PageShape::curve() const {
  ArcStroke stroke{.pen = construction ? Pen::Construction : Pen::Outline, .center = at, .radius = radius};
  if (kind == ShapeKind::Arc) {
    stroke.start = heading(start - at);
    // Ends that coincide make a whole circle.
    if (norm(end - start) > 1e-6 * radius) stroke.sweep = sweep_between(start - at, end - at);
  }
  return stroke;
}

PageFigure fit_to_page(const Plan& plan, const Runner& solved) {
  std::vector<PageShape> shapes;
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const PageShape shape = in_figure_units(plan.entities[i], solved.shape(i));
    if (is_finite(shape)) shapes.push_back(shape);
  }
  add_built_ins(plan, shapes);

  const Box box = frame(shapes);
  const double side = box.longer_side() > 0 ? box.longer_side() : 1;
  const double page = page_size(shapes, side, plan.dimensions.size());
  const auto length_on_page = [&](double length) { return snapped(length / side * page); };
  const auto on_page = [&](Vec2 point) {
    return Vec2{.x = length_on_page(point.x - box.low.x), .y = length_on_page(point.y - box.low.y)};
  };

  Box page_box{.low = {}, .high = on_page(box.high)};
  if (!is_finite(page_box.high)) return {.box = {.low = {}, .high = {}}};
  const bool has_extent = box.longer_side() > 0;
  const Box line_box = page_box.grown(has_extent ? kLineOverhang : kSmallestPage / 4);
  for (PageShape& shape : shapes) {
    if (shape.kind == ShapeKind::Line) {
      shape.at = on_page(nearest_point(shape, box));
      clip_line(shape, line_box);
      page_box = line_box;
      continue;
    }
    if (shape.kind != ShapeKind::Segment) shape.at = on_page(shape.at);
    if (shape.kind == ShapeKind::Segment || shape.kind == ShapeKind::Arc) {
      shape.start = on_page(shape.start);
      shape.end = on_page(shape.end);
    }
    shape.radius = length_on_page(shape.radius);
  }
  std::erase_if(shapes, [](const PageShape& shape) { return !is_finite(shape); });
  return {.shapes = std::move(shapes), .box = page_box};
}

}  // namespace gcs::drawing
