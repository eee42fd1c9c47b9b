#include "compiler/drawing/sheet.h"

#include <algorithm>
#include <set>
#include <string>
#include <unordered_map>

#include "compiler/drawing/dimensions.h"
#include "compiler/drawing/page_figure.h"
#include "compiler/drawing/plan_scene.h"
#include "compiler/drawing/scene_dimensions.h"
#include "compiler/drawing/scene_outline.h"

namespace gcs::drawing {
namespace {

Drawing draw_curves(const PageFigure& figure) {
  Drawing drawing;
  for (const PageShape& shape : figure.shapes) {
    const Pen pen = shape.construction ? Pen::Construction : Pen::Outline;
    if (shape.is_straight()) drawing.lines.push_back({.pen = pen, .from = shape.start, .to = shape.end});
    if (shape.is_round()) drawing.arcs.push_back(shape.curve());
  }
  return drawing;
}

/// An assembly has too many points to name, so a member has a name only if a dimension refers to it, and a
/// dot only if that is so or nothing else shows where it is.
void add_points(const SpaceScene& scene, const Projection& projection,
                const std::set<const Solid*>& dimensioned, Sheet& sheet) {
  std::vector<bool> is_part(scene.solids.size());
  for (const Solid& solid : scene.solids) {
    for (const std::uint32_t part : solid.parts) is_part[part] = true;
  }
  for (std::size_t i = 0; i < scene.solids.size(); ++i) {
    const Solid& solid = scene.solids[i];
    if (!solid.is_drawn()) continue;
    const bool named = !solid.body || dimensioned.contains(&solid);
    const NamedPoint point{named ? solid.name : "", projection(solid.at), solid.construction};
    if (solid.kind == ShapeKind::Body) sheet.parts.push_back(point);
    if (solid.kind == ShapeKind::Point && (named || !is_part[i])) sheet.points.push_back(point);
  }
}

}  // namespace

Sheet flat_sheet(const Plan& plan, const Runner& solved, std::span<const PlanDimension> dimensions) {
  const PageFigure figure = fit_to_page(plan, solved);
  Sheet sheet{.drawing = draw_curves(figure), .box = figure.box};
  std::unordered_map<std::string_view, const PageShape*> shapes;
  for (const PageShape& shape : figure.shapes) {
    shapes.emplace(shape.name, &shape);
    if (shape.kind == ShapeKind::Point) sheet.points.push_back({shape.name, shape.at, shape.construction});
  }
  for (const PlanDimension& dimension : dimensions) {
    std::vector<const PageShape*> operands;
    if (dimension.measurement == "x" || dimension.measurement == "y") operands.push_back(shapes["origin"]);
    for (const std::string& name : dimension.operands) operands.push_back(shapes[name]);
    sheet.dimensions.push_back(
        dimension_choices(dimension, solved.value(dimension.value), operands, figure.box));
  }
  return sheet;
}

Sheet spatial_sheet(const Plan& plan, const Runner& solved, std::span<const PlanDimension> dimensions,
                    Viewpoint viewpoint) {
  const SpaceScene scene = scene_of(plan, solved);
  const Box box = box_of(scene, viewpoint);
  const double wanted = std::max(150 * std::sqrt(dimensions.size()), 70 * std::sqrt(scene.solids.size()));
  const double scale = std::round(std::clamp(wanted, kSmallestPage, kLargestPage)) / box.longer_side();
  if (box.empty() || !std::isnormal(scale)) return {.box = {.low = {}, .high = {}}};
  const Projection projection(viewpoint, scale, box.low);
  Sheet sheet{.drawing = outline_of(scene, projection), .box = {.low = {}, .high = scale * box.size()}};

  std::unordered_map<std::string_view, const Solid*> solids;
  for (const Solid& solid : scene.solids) {
    if (solid.is_drawn()) solids.emplace(solid.name, &solid);
  }
  std::set<const Solid*> dimensioned;
  for (const PlanDimension& dimension : dimensions) {
    std::vector<const Solid*> operands;
    operands.reserve(dimension.operands.size());
    for (const std::string& name : dimension.operands) operands.push_back(solids[name]);
    sheet.dimensions.push_back(
        dimension_choices(dimension, solved.value(dimension.value), operands, projection));
    if (!sheet.dimensions.back().empty()) dimensioned.insert(operands.begin(), operands.end());
  }
  add_points(scene, projection, dimensioned, sheet);
  return sheet;
}

}  // namespace gcs::drawing
