// The forms and their prices are those of the SVG output. Unlike its layout, this one needs no plan, keeps
// each dimension's statement, and makes a single pass, since it runs for each move of a slider.
#include "lsp/preview_annotations.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/interchange/dimensions.h"
#include "compiler/interchange/layout.h"
#include "compiler/interchange/page_space.h"
#include "compiler/model/incidence.h"
#include "compiler/model/vocabulary.h"

namespace gcs::lsp {
namespace {

/// In pixels. The raster of a larger page would take too long.
constexpr double kLargestPage = 2000;
/// The pixels around the figure that a preview can be expected to show.
constexpr double kMargin = 70;
constexpr int kNameDirections = 16;

using Page = Store<EntityId, PageShape>;

struct Candidate {
  StatementId statement;
  Choices choices;
  double span = 0;
};

Page page_of(const Shapes& shapes, const Annotations& annotations) {
  Page page = shapes.of;
  for (PageShape& shape : page) {
    for (Vector2* point : {&shape.at, &shape.start, &shape.end})
      *point = annotations.scale * (*point - annotations.origin);
    shape.radius *= annotations.scale;
  }
  return page;
}

Drawing outline_of(const Page& page) {
  Drawing drawing;
  for (const PageShape& shape : page) {
    if (!is_drawn(shape)) continue;
    const Pen pen = shape.construction || shape.kind == ShapeKind::Line ? Pen::Construction : Pen::Outline;
    if (shape.is_straight()) drawing.lines.push_back({.pen = pen, .from = shape.start, .to = shape.end});
    if (shape.is_round()) drawing.arcs.push_back(shape.curve());
    if (shape.kind == ShapeKind::Point) drawing.dots.push_back({.at = shape.at});
  }
  return drawing;
}

void discourage_overhang(Choices& choices, const Box& box) {
  constexpr double kCostPerPixel = 4;
  const Box shown = box.grown(kMargin);
  for (Choice& choice : choices) {
    Box needed = shown;
    needed.include(choice.marks.bounds());
    const Vector2 overhang = needed.size() - shown.size();
    choice.cost += kCostPerPixel * (overhang.x + overhang.y);
  }
}

Choices choices_for(const Model& model, const Expr& measurement, double value, const Page& page,
                    const Box& box) {
  PlanDimension dimension{.measurement = std::string(measurement.measurement->name)};
  std::vector<const PageShape*> operands;
  const auto add_operand = [&](const PageShape& shape) {
    const bool in_reach =
        shape.built_in ? box.grown(box.longer_side() / 2).contains(shape.at) : is_drawn(shape);
    operands.push_back(in_reach ? &shape : nullptr);
  };
  if (dimension.measurement == "x" || dimension.measurement == "y")
    add_operand(*std::ranges::find(page, "origin", &PageShape::name));
  for (const EntityId id : measurement.entities) {
    dimension.operands.push_back(model.entities[id].name);
    add_operand(page[id]);
  }
  return dimension_choices(dimension, value, operands, box);
}

/// Short ones first, so that they lie next to the figure. A leader can go almost anywhere, and comes last.
std::vector<Candidate> dimensions_of(const Model& model, const Store<StatementId, double>& values,
                                     const Page& page, const Box& box) {
  const auto is_dimension = [&](const Constraint& constraint) {
    return !constraint.candidate && as_dimensioning(model, constraint);
  };
  std::vector<Candidate> candidates;
  if (std::cmp_greater(std::ranges::count_if(model.constraints, is_dimension), kMaxAnnotations))
    return candidates;
  for (const Constraint& constraint : model.constraints) {
    if (!is_dimension(constraint)) continue;
    Choices choices = choices_for(model, *as_dimensioning(model, constraint).measurement,
                                  values[constraint.statement], page, box);
    if (choices.empty()) continue;
    discourage_overhang(choices, box);
    const std::vector<Arrow>& arrows = choices.front().marks.arrows;
    const double span =
        arrows.size() > 1 ? std::round(norm(arrows.back().tip - arrows.front().tip)) : Box::kFar;
    candidates.push_back({constraint.statement, std::move(choices), std::isnan(span) ? Box::kFar : span});
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::span);
  return candidates;
}

Choices name_choices(const PageShape& point) {
  const Label name = Label::of(LabelKind::Name, std::string(point.name));
  Choices choices;
  for (const double gap : {8.0, 14.0}) {
    for (int i = 0; i < kNameDirections; ++i) {
      const Vector2 side = toward(i * kFullTurn / kNameDirections);
      choices.push_back({.marks = {.labels = {name.beside(point.at, side, gap)}},
                         .cost = (5 * gap) - side.y - (side.x / 2)});
    }
  }
  return choices;
}

std::optional<Drawing> place_cheapest(const Choices& choices, PageSpace& space) {
  const Drawing* cheapest = nullptr;
  double least = PageSpace::kBlocked;
  for (const Choice& choice : choices) {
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

}  // namespace

Annotations annotate(const Model& model, const Shapes& shapes, const Store<StatementId, double>& values,
                     std::optional<double> scale) {
  Annotations annotations;
  annotations.name_offsets.resize(model.entities.size());
  if (!scale || shapes.box.empty() || !std::isnormal(shapes.box.longer_side())) return annotations;
  annotations.origin = shapes.box.low;
  annotations.scale = std::min(*scale, kLargestPage / shapes.box.longer_side());

  const Page page = page_of(shapes, annotations);
  const Box box{.low = {}, .high = annotations.scale * shapes.box.size()};
  const Drawing outline = outline_of(page);
  if (outline.dots.size() > kMaxAnnotations) return annotations;
  PageSpace space(box, outline);
  for (const Candidate& candidate : dimensions_of(model, values, page, box)) {
    if (std::optional<Drawing> marks = place_cheapest(candidate.choices, space))
      annotations.dimensions.push_back({candidate.statement, std::move(*marks)});
  }
  for (const EntityId id : page.ids()) {
    if (!is_drawn(page[id]) || page[id].kind != ShapeKind::Point) continue;
    if (const std::optional<Drawing> marks = place_cheapest(name_choices(page[id]), space))
      annotations.name_offsets[id] = marks->labels.front().center - page[id].at;
  }
  return annotations;
}

}  // namespace gcs::lsp
