// The renditions and their prices are those of the SVG output. Unlike its layout, this one needs no plan,
// keeps each dimension's statement, and makes a single pass, since it runs for each move of a slider.
#include "lsp/preview/annotations.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/drafting/shown_dimensions.h"
#include "compiler/drawing/dimensions.h"
#include "compiler/drawing/layout.h"
#include "compiler/drawing/occupancy_grid.h"
#include "compiler/drawing/scene_view.h"
#include "compiler/model/incidence.h"
#include "compiler/model/vocabulary.h"

namespace gcs::lsp::preview {
namespace {

/// In pixels. The raster of a larger page would take too long.
constexpr double kLargestPage = 2000;
/// The pixels around the figure that a preview can be expected to show.
constexpr double kMargin = 70;

using drawing::Renditions;
using Page = std::vector<DrawnEntity>;
using Drafter = llvm::function_ref<Renditions(const Expr& measurement, double value, std::uint32_t repeats)>;

struct DraftedDimension {
  StatementId statement;
  Renditions choices;
  double order = 0;
};

Page page_of(const drawing::FlatFigure& figure, const Annotations& annotations) {
  Page page = figure.entities;
  for (DrawnEntity& entity : page) {
    for (Vec3* point : {&entity.at, &entity.start, &entity.end})
      *point = annotations.scale * (*point - drawing::spatial(annotations.origin));
    entity.radius *= annotations.scale;
  }
  return page;
}

drawing::Drawing outline_of(const Page& page) {
  drawing::Drawing drawing;
  for (const DrawnEntity& entity : page) {
    if (!entity.is_drawn()) continue;
    const bool is_helper = entity.construction || entity.kind == ShapeKind::Line;
    add_outline(drawing, entity, is_helper ? drawing::Pen::Construction : drawing::Pen::Outline);
    if (entity.kind == ShapeKind::Point && !entity.anonymous)
      drawing.dots.push_back({.at = drawing::planar(entity.at)});
  }
  return drawing;
}

void discourage_overhang(Renditions& choices, const Box& box) {
  constexpr double kCostPerPixel = 4;
  const Box shown = box.grown(kMargin);
  for (drawing::Rendition& choice : choices) {
    Box needed = shown;
    needed.include(choice.marks.bounds());
    const Vec2 overhang = needed.size() - shown.size();
    choice.cost += kCostPerPixel * (overhang.x + overhang.y);
  }
}

PlanDimension dimension_of(const Model& model, const Expr& measurement) {
  return {std::string(measurement.measurement->name), model.names_of(measurement.entities)};
}

Renditions choices_for(const Model& model, const Expr& measurement, double value, std::uint32_t repeats,
                       const Page& page, const Box& box) {
  PlanDimension dimension = dimension_of(model, measurement);
  dimension.repeats = repeats;
  std::vector<const DrawnEntity*> operands;
  const auto add_operand = [&](const DrawnEntity& entity) {
    const bool in_reach = entity.built_in
                              ? box.grown(box.longer_side() / 2).contains(drawing::planar(entity.at))
                              : entity.is_drawn();
    operands.push_back(in_reach ? &entity : nullptr);
  };
  if (dimension.measurement == "x" || dimension.measurement == "y")
    add_operand(*std::ranges::find(page, "origin", &DrawnEntity::name));
  for (const EntityId id : measurement.entities) add_operand(page[id.index]);
  return drawing::dimension_choices(dimension, value, operands, box);
}

Renditions choices_for(const Model& model, const Expr& measurement, double value, const drawing::Scene& scene,
                       const drawing::Projection& projection) {
  std::vector<const DrawnEntity*> operands;
  for (const EntityId id : measurement.entities) {
    const DrawnEntity& entity = scene.entities[id.index];
    const bool in_reach =
        entity.built_in ? entity.kind == ShapeKind::Point && scene.reaches(entity.at) : entity.is_drawn();
    operands.push_back(in_reach ? &entity : nullptr);
  }
  return drawing::dimension_choices(dimension_of(model, measurement), value, operands, projection);
}

/// In the order in which they are to be placed.
std::vector<DraftedDimension> dimensions_of(const Model& model, const Store<StatementId, double>& values,
                                            const Box& box, Drafter draft) {
  const std::vector<ShownDimension> shown = shown_dimensions(model);
  std::vector<DraftedDimension> drafted;
  if (shown.size() > drawing::kMaxAnnotations) return drafted;
  for (const auto& [measurement, statement, constraint, repeats] : shown) {
    Renditions choices = draft(measurement, values[statement], repeats);
    if (choices.empty()) continue;
    discourage_overhang(choices, box);
    const double order = placing_order(choices);
    drafted.push_back({statement, std::move(choices), order});
  }
  std::ranges::stable_sort(drafted, {}, &DraftedDimension::order);
  return drafted;
}

/// None if there is nothing to place them by.
std::optional<Box> start_page(const Model& model, const Box& figure, std::optional<double> scale,
                              Annotations& annotations) {
  annotations.name_offsets.resize(model.entities.size());
  if (!scale || figure.empty() || !std::isnormal(figure.longer_side())) return std::nullopt;
  annotations.origin = figure.low;
  annotations.scale = std::min(*scale, kLargestPage / figure.longer_side());
  return Box{.low = {}, .high = annotations.scale * figure.size()};
}

void place_dimensions(const std::vector<DraftedDimension>& drafted, drawing::OccupancyGrid& grid,
                      Annotations& annotations) {
  for (const DraftedDimension& dimension : drafted) {
    if (const drawing::Drawing* marks = grid.place(dimension.choices))
      annotations.dimensions.push_back({dimension.statement, *marks});
  }
}

std::optional<Vec2> place_name(std::string_view name, Vec2 point, drawing::OccupancyGrid& grid) {
  const Renditions choices = name_choices(name, point, {8, 14});
  const drawing::Drawing* marks = grid.place(choices);
  return marks != nullptr ? std::optional(marks->labels.front().center - point) : std::nullopt;
}

}  // namespace

Annotations annotate(const Model& model, const drawing::FlatFigure& figure,
                     const Store<StatementId, double>& values, std::optional<double> scale) {
  Annotations annotations;
  const std::optional<Box> box = start_page(model, figure.box, scale, annotations);
  if (!box) return annotations;
  const Page page = page_of(figure, annotations);
  const drawing::Drawing outline = outline_of(page);
  if (outline.dots.size() > drawing::kMaxAnnotations) return annotations;

  drawing::OccupancyGrid grid(*box, outline);
  const auto draft = [&](const Expr& measurement, double value, std::uint32_t repeats) {
    return choices_for(model, measurement, value, repeats, page, *box);
  };
  place_dimensions(dimensions_of(model, values, *box, draft), grid, annotations);
  for (const EntityId id : model.entities.ids()) {
    const DrawnEntity& entity = page[id.index];
    if (entity.is_drawn() && entity.kind == ShapeKind::Point && !entity.anonymous)
      annotations.name_offsets[id] = place_name(entity.name, drawing::planar(entity.at), grid);
  }
  return annotations;
}

Annotations annotate(const Model& model, const drawing::Scene& scene, drawing::Viewpoint viewpoint,
                     const Store<StatementId, double>& values, std::optional<double> scale) {
  Annotations annotations;
  const std::optional<Box> box = start_page(model, drawing::box_of(scene, viewpoint), scale, annotations);
  const auto has_place = [](const DrawnEntity& entity) {
    return entity.is_drawn() && (entity.kind == ShapeKind::Point || entity.kind == ShapeKind::Body);
  };
  const auto is_named = [&](const DrawnEntity& entity) { return has_place(entity) && !entity.body; };
  if (!box || std::cmp_greater(std::ranges::count_if(scene.entities, is_named), drawing::kMaxAnnotations))
    return annotations;
  const drawing::Projection projection(viewpoint, annotations.scale, annotations.origin);
  drawing::Drawing outline = outline_of(scene, projection);
  for (const DrawnEntity& entity : scene.entities) {
    if (has_place(entity)) outline.dots.push_back({.at = projection(entity.at)});
  }

  drawing::OccupancyGrid grid(*box, outline);
  Store<EntityId, bool> dimensioned(model.entities.size());
  const auto draft = [&](const Expr& measurement, double value, std::uint32_t /*repeats*/) {
    Renditions choices = choices_for(model, measurement, value, scene, projection);
    for (const EntityId id : measurement.entities) dimensioned[id] = dimensioned[id] || !choices.empty();
    return choices;
  };
  place_dimensions(dimensions_of(model, values, *box, draft), grid, annotations);
  for (const EntityId id : model.entities.ids()) {
    const DrawnEntity& entity = scene.entities[id.index];
    if (is_named(entity) || (dimensioned[id] && has_place(entity)))
      annotations.name_offsets[id] = place_name(entity.name, projection(entity.at), grid);
  }
  return annotations;
}

}  // namespace gcs::lsp::preview
