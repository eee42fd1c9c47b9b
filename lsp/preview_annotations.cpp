// The forms and their prices are those of the SVG output. Unlike its layout, this one needs no plan, keeps
// each dimension's statement, and makes a single pass, since it runs for each move of a slider.
#include "lsp/preview_annotations.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/drawing/dimensions.h"
#include "compiler/drawing/layout.h"
#include "compiler/drawing/page_space.h"
#include "compiler/drawing/scene_dimensions.h"
#include "compiler/drawing/scene_outline.h"
#include "compiler/model/incidence.h"
#include "compiler/model/vocabulary.h"

namespace gcs::lsp {
namespace {

/// In pixels. The raster of a larger page would take too long.
constexpr double kLargestPage = 2000;
/// The pixels around the figure that a preview can be expected to show.
constexpr double kMargin = 70;
constexpr int kNameDirections = 16;

using Page = Store<EntityId, drawing::PageShape>;

using Drafter = llvm::function_ref<drawing::Renditions(const Expr& measurement, double value)>;

struct Candidate {
  StatementId statement;
  drawing::Renditions choices;
  double span = 0;
};

Page page_of(const Shapes& shapes, const Annotations& annotations) {
  Page page = shapes.of;
  for (drawing::PageShape& shape : page) {
    for (drawing::Vec2* point : {&shape.at, &shape.start, &shape.end})
      *point = annotations.scale * (*point - annotations.origin);
    shape.radius *= annotations.scale;
  }
  return page;
}

drawing::Drawing outline_of(const Page& page) {
  drawing::Drawing drawing;
  for (const drawing::PageShape& shape : page) {
    if (!is_drawn(shape)) continue;
    const drawing::Pen pen = shape.construction || shape.kind == ShapeKind::Line ? drawing::Pen::Construction
                                                                                 : drawing::Pen::Outline;
    if (shape.is_straight()) drawing.lines.push_back({.pen = pen, .from = shape.start, .to = shape.end});
    if (shape.is_round()) drawing.arcs.push_back(shape.curve());
    if (shape.kind == ShapeKind::Point) drawing.dots.push_back({.at = shape.at});
  }
  return drawing;
}

void discourage_overhang(drawing::Renditions& choices, const drawing::Box& box) {
  constexpr double kCostPerPixel = 4;
  const drawing::Box shown = box.grown(kMargin);
  for (drawing::Rendition& choice : choices) {
    drawing::Box needed = shown;
    needed.include(choice.marks.bounds());
    const drawing::Vec2 overhang = needed.size() - shown.size();
    choice.cost += kCostPerPixel * (overhang.x + overhang.y);
  }
}

PlanDimension dimension_of(const Model& model, const Expr& measurement) {
  PlanDimension dimension{.measurement = std::string(measurement.measurement->name)};
  for (const EntityId id : measurement.entities) dimension.operands.push_back(model.entities[id].name);
  return dimension;
}

drawing::Renditions choices_for(const Model& model, const Expr& measurement, double value, const Page& page,
                                const drawing::Box& box) {
  const PlanDimension dimension = dimension_of(model, measurement);
  std::vector<const drawing::PageShape*> operands;
  const auto add_operand = [&](const drawing::PageShape& shape) {
    const bool in_reach =
        shape.built_in ? box.grown(box.longer_side() / 2).contains(shape.at) : is_drawn(shape);
    operands.push_back(in_reach ? &shape : nullptr);
  };
  if (dimension.measurement == "x" || dimension.measurement == "y")
    add_operand(*std::ranges::find(page, "origin", &drawing::PageShape::name));
  for (const EntityId id : measurement.entities) add_operand(page[id]);
  return drawing::dimension_choices(dimension, value, operands, box);
}

drawing::Renditions choices_for(const Model& model, const Expr& measurement, double value,
                                const drawing::SpaceScene& scene, const drawing::Projection& projection) {
  std::vector<const drawing::Solid*> operands;
  for (const EntityId id : measurement.entities) {
    const drawing::Solid& solid = scene.solids[id.index];
    const bool in_reach =
        solid.built_in ? solid.kind == ShapeKind::Point && scene.reaches(solid.at) : solid.is_drawn();
    operands.push_back(in_reach ? &solid : nullptr);
  }
  return drawing::dimension_choices(dimension_of(model, measurement), value, operands, projection);
}

/// Short ones first, so that they lie next to the figure. A leader can go almost anywhere, and comes last.
std::vector<Candidate> dimensions_of(const Model& model, const Store<StatementId, double>& values,
                                     const drawing::Box& box, Drafter draft) {
  const auto is_dimension = [&](const Constraint& constraint) {
    return !constraint.candidate && as_dimensioning(model, constraint);
  };
  std::vector<Candidate> candidates;
  if (std::cmp_greater(std::ranges::count_if(model.constraints, is_dimension), drawing::kMaxAnnotations))
    return candidates;
  for (const Constraint& constraint : model.constraints) {
    if (!is_dimension(constraint)) continue;
    drawing::Renditions choices =
        draft(*as_dimensioning(model, constraint).measurement, values[constraint.statement]);
    if (choices.empty()) continue;
    discourage_overhang(choices, box);
    const std::vector<drawing::Arrow>& arrows = choices.front().marks.arrows;
    const double span =
        arrows.size() > 1 ? std::round(norm(arrows.back().tip - arrows.front().tip)) : drawing::Box::kFar;
    candidates.push_back(
        {constraint.statement, std::move(choices), std::isnan(span) ? drawing::Box::kFar : span});
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::span);
  return candidates;
}

drawing::Renditions name_choices(std::string_view text, drawing::Vec2 point) {
  const drawing::Label name = drawing::Label::of(drawing::LabelKind::Name, std::string(text));
  drawing::Renditions choices;
  for (const double gap : {8.0, 14.0}) {
    for (int i = 0; i < kNameDirections; ++i) {
      const drawing::Vec2 side = drawing::toward(i * drawing::kFullTurn / kNameDirections);
      choices.push_back(
          {.marks = {.labels = {name.beside(point, side, gap)}}, .cost = (5 * gap) - side.y - (side.x / 2)});
    }
  }
  return choices;
}

std::optional<drawing::Drawing> place_cheapest(const drawing::Renditions& choices,
                                               drawing::PageSpace& space) {
  const drawing::Drawing* cheapest = nullptr;
  double least = drawing::PageSpace::kBlocked;
  for (const drawing::Rendition& choice : choices) {
    const double cost = choice.cost + space.cost(choice.marks, least - choice.cost);
    // The margin keeps rounding from making a label flicker between equally good places.
    if (cost < least - 1e-6) {
      least = cost;
      cheapest = &choice.marks;
    }
  }
  if (cheapest == nullptr) return std::nullopt;
  space.add(*cheapest);
  return *cheapest;
}

/// None if there is nothing to place them by.
std::optional<drawing::Box> start_page(const Model& model, const drawing::Box& figure,
                                       std::optional<double> scale, Annotations& annotations) {
  annotations.name_offsets.resize(model.entities.size());
  if (!scale || figure.empty() || !std::isnormal(figure.longer_side())) return std::nullopt;
  annotations.origin = figure.low;
  annotations.scale = std::min(*scale, kLargestPage / figure.longer_side());
  return drawing::Box{.low = {}, .high = annotations.scale * figure.size()};
}

void place_dimensions(const std::vector<Candidate>& candidates, drawing::PageSpace& space,
                      Annotations& annotations) {
  for (const Candidate& candidate : candidates) {
    if (std::optional<drawing::Drawing> marks = place_cheapest(candidate.choices, space))
      annotations.dimensions.push_back({candidate.statement, std::move(*marks)});
  }
}

std::optional<drawing::Vec2> place_name(std::string_view name, drawing::Vec2 point,
                                        drawing::PageSpace& space) {
  const std::optional<drawing::Drawing> marks = place_cheapest(name_choices(name, point), space);
  return marks ? std::optional(marks->labels.front().center - point) : std::nullopt;
}

}  // namespace

Annotations annotate(const Model& model, const Shapes& shapes, const Store<StatementId, double>& values,
                     std::optional<double> scale) {
  Annotations annotations;
  const std::optional<drawing::Box> box = start_page(model, shapes.box, scale, annotations);
  if (!box) return annotations;
  const Page page = page_of(shapes, annotations);
  const drawing::Drawing outline = outline_of(page);
  if (outline.dots.size() > drawing::kMaxAnnotations) return annotations;

  drawing::PageSpace space(*box, outline);
  const auto draft = [&](const Expr& measurement, double value) {
    return choices_for(model, measurement, value, page, *box);
  };
  place_dimensions(dimensions_of(model, values, *box, draft), space, annotations);
  for (const EntityId id : page.ids()) {
    if (is_drawn(page[id]) && page[id].kind == ShapeKind::Point)
      annotations.name_offsets[id] = place_name(page[id].name, page[id].at, space);
  }
  return annotations;
}

Annotations annotate(const Model& model, const drawing::SpaceScene& scene, drawing::Viewpoint viewpoint,
                     const Store<StatementId, double>& values, std::optional<double> scale) {
  Annotations annotations;
  const std::optional<drawing::Box> box =
      start_page(model, drawing::box_of(scene, viewpoint), scale, annotations);
  const auto has_place = [](const drawing::Solid& solid) {
    return solid.is_drawn() && (solid.kind == ShapeKind::Point || solid.kind == ShapeKind::Body);
  };
  const auto is_named = [&](const drawing::Solid& solid) { return has_place(solid) && !solid.body; };
  if (!box || std::cmp_greater(std::ranges::count_if(scene.solids, is_named), drawing::kMaxAnnotations))
    return annotations;
  const drawing::Projection projection(viewpoint, annotations.scale, annotations.origin);
  drawing::Drawing outline = outline_of(scene, projection);
  for (const drawing::Solid& solid : scene.solids) {
    if (has_place(solid)) outline.dots.push_back({.at = projection(solid.at)});
  }

  drawing::PageSpace space(*box, outline);
  Store<EntityId, bool> dimensioned(model.entities.size());
  const auto draft = [&](const Expr& measurement, double value) {
    drawing::Renditions choices = choices_for(model, measurement, value, scene, projection);
    for (const EntityId id : measurement.entities) dimensioned[id] = dimensioned[id] || !choices.empty();
    return choices;
  };
  place_dimensions(dimensions_of(model, values, *box, draft), space, annotations);
  for (const EntityId id : model.entities.ids()) {
    const drawing::Solid& solid = scene.solids[id.index];
    if (is_named(solid) || (dimensioned[id] && has_place(solid)))
      annotations.name_offsets[id] = place_name(solid.name, projection(solid.at), space);
  }
  return annotations;
}

}  // namespace gcs::lsp
