#include "compiler/drawing/sheet.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <unordered_map>

#include "compiler/drawing/dimensions.h"
#include "compiler/drawing/flat_figure.h"
#include "compiler/drawing/scene_view.h"

namespace gcs::drawing {
namespace {

/// An assembly has too many points to name, so a member has a name only if a dimension refers to it, and a
/// dot only if that is so or nothing else shows where it is.
void add_points(const Scene& scene, const Projection& projection,
                const std::set<const DrawnEntity*>& dimensioned, Sheet& sheet) {
  std::vector<bool> is_part(scene.entities.size());
  for (const DrawnEntity& entity : scene.entities) {
    for (const std::uint32_t part : entity.parts) is_part[part] = true;
  }
  for (std::size_t i = 0; i < scene.entities.size(); ++i) {
    const DrawnEntity& entity = scene.entities[i];
    if (!entity.is_drawn()) continue;
    const bool named = (!entity.body && (!entity.anonymous || entity.kind == ShapeKind::Body)) ||
                       dimensioned.contains(&entity);
    const NamedPoint point{named ? entity.name : "", projection(entity.at), entity.construction};
    if (entity.kind == ShapeKind::Body) sheet.parts.push_back(point);
    if (entity.kind == ShapeKind::Point && (named || !is_part[i])) sheet.points.push_back(point);
  }
}

/// A cross through each circle that is large enough for one. Concentric circles share that of the largest.
void add_centre_lines(const FlatFigure& figure, Drawing& drawing) {
  constexpr double kOverhang = 6;
  constexpr double kSmallestRadius = 4;
  std::map<std::pair<double, double>, const DrawnEntity*> largest;
  for (const DrawnEntity& entity : figure.entities) {
    if (entity.kind != ShapeKind::Circle || entity.construction || entity.radius < kSmallestRadius) continue;
    const DrawnEntity*& known = largest[{std::round(entity.at.x), std::round(entity.at.y)}];
    if (known == nullptr || known->radius < entity.radius) known = &entity;
  }
  for (const auto& [place, circle] : largest) {
    for (const Vec2 way : {Vec2{.x = 1}, Vec2{.y = 1}}) {
      const Vec2 arm = (circle->radius + kOverhang) * way;
      drawing.lines.push_back(
          {.pen = Pen::CentreLine, .from = planar(circle->at) - arm, .to = planar(circle->at) + arm});
    }
  }
}

}  // namespace

Scene scene_of(const Plan& plan, const Runner& solved) {
  std::vector<bool> declares(plan.statements.size());
  for (const PlanEntity& entity : plan.entities) declares[entity.statement] = true;
  std::vector<Link> links;
  for (std::size_t i = 0; i < plan.statements.size(); ++i) {
    if (!declares[i]) links.push_back(plan.statements[i].entities);
  }
  Scene scene = make_scene(entities_of(plan, solved), links, plan.joints);
  const bool names_origin = std::ranges::any_of(plan.dimensions, [](const PlanDimension& dimension) {
    return std::ranges::count(dimension.operands, "origin") > 0;
  });
  if (names_origin && scene.reaches({})) scene.entities.push_back({.name = "origin", .construction = true});
  return scene;
}

Sheet flat_sheet(const Plan& plan, const Runner& solved, std::span<const PlanDimension> dimensions) {
  const FlatFigure figure = fit_to_page(plan, solved);
  Sheet sheet{.box = figure.box};
  const bool has_curves = std::ranges::any_of(
      figure.entities, [](const DrawnEntity& entity) { return entity.kind != ShapeKind::Point; });
  std::unordered_map<std::string_view, const DrawnEntity*> entities;
  for (const DrawnEntity& entity : figure.entities) {
    entities.emplace(entity.name, &entity);
    add_outline(sheet.drawing, entity, entity.construction ? Pen::Construction : Pen::Outline);
    if (entity.kind == ShapeKind::Point && (!entity.anonymous || !has_curves))
      sheet.points.push_back({entity.anonymous ? "" : entity.name, planar(entity.at), entity.construction});
  }
  add_centre_lines(figure, sheet.drawing);
  for (const PlanDimension& dimension : dimensions) {
    std::vector<const DrawnEntity*> operands;
    if (dimension.measurement == "x" || dimension.measurement == "y") operands.push_back(entities["origin"]);
    for (const std::string& name : dimension.operands) operands.push_back(entities[name]);
    sheet.dimensions.push_back(
        dimension_choices(dimension, solved.value(dimension.value), operands, figure.box));
  }
  return sheet;
}

Sheet spatial_sheet(const Plan& plan, const Runner& solved, std::span<const PlanDimension> dimensions,
                    Viewpoint viewpoint) {
  const Scene scene = scene_of(plan, solved);
  const Box box = box_of(scene, viewpoint);
  const double wanted = std::max(150 * std::sqrt(dimensions.size()), 70 * std::sqrt(scene.entities.size()));
  const double scale = std::round(std::clamp(wanted, kSmallestPage, kLargestPage)) / box.longer_side();
  if (box.empty() || !std::isnormal(scale)) return {.box = {.low = {}, .high = {}}};
  const Projection projection(viewpoint, scale, box.low);
  Sheet sheet{.drawing = outline_of(scene, projection), .box = {.low = {}, .high = scale * box.size()}};

  std::unordered_map<std::string_view, const DrawnEntity*> entities;
  for (const DrawnEntity& entity : scene.entities) {
    if (entity.is_drawn()) entities.emplace(entity.name, &entity);
  }
  std::set<const DrawnEntity*> dimensioned;
  for (const PlanDimension& dimension : dimensions) {
    const auto operands = mapped(dimension.operands, [&](const std::string& name) { return entities[name]; });
    sheet.dimensions.push_back(
        dimension_choices(dimension, solved.value(dimension.value), operands, projection));
    if (!sheet.dimensions.back().empty()) dimensioned.insert(operands.begin(), operands.end());
  }
  add_points(scene, projection, dimensioned, sheet);
  return sheet;
}

}  // namespace gcs::drawing
