// Each annotation has a list of ways to be drawn. They are placed one at a time, each where it costs least
// among those already there, and then each is lifted and placed again, knowing the later ones too.
#include "compiler/interchange/layout.h"

#include <algorithm>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>

#include "compiler/interchange/dimensions.h"
#include "compiler/interchange/page_figure.h"
#include "compiler/interchange/page_space.h"

namespace gcs {
namespace {

constexpr int kPasses = 3;
constexpr int kNameDirections = 16;

struct Annotation {
  Choices choices;
  const Drawing* chosen = nullptr;
};

using Annotations = std::vector<Annotation>;

/// Of points that coincide, the first stands for all.
std::vector<const PageShape*> distinct_points(const PageFigure& figure) {
  std::set<std::pair<double, double>> taken;
  std::vector<const PageShape*> points;
  for (const PageShape& shape : figure.shapes) {
    if (shape.kind != ShapeKind::Point) continue;
    if (taken.emplace(std::round(shape.at.x * 16), std::round(shape.at.y * 16)).second)
      points.push_back(&shape);
  }
  return points;
}

Drawing draw_curves(const PageFigure& figure) {
  Drawing drawing;
  for (const PageShape& shape : figure.shapes) {
    const Pen pen = shape.construction ? Pen::Construction : Pen::Outline;
    if (shape.is_straight()) drawing.lines.push_back({.pen = pen, .from = shape.start, .to = shape.end});
    if (shape.is_round()) drawing.arcs.push_back(shape.curve());
  }
  return drawing;
}

Choices name_choices(const PageShape& point) {
  const Label name = Label::of(LabelKind::Name, std::string(point.name));
  Choices choices;
  for (const double gap : {6.0, 10.0, 16.0, 22.0}) {
    for (int i = 0; i < kNameDirections; ++i) {
      const Vector2 side = toward(i * kFullTurn / kNameDirections);
      choices.push_back({.marks = {.labels = {name.beside(point.at, side, gap)}},
                         .cost = (5 * gap) - side.y - (0.5 * side.x)});
    }
  }
  return choices;
}

/// Short dimensions come first, so that they take the places next to the figure and long ones go around them.
Annotations dimension_annotations(const Plan& plan, const Runner& solved, const PageFigure& figure) {
  std::unordered_map<std::string_view, const PageShape*> shapes;
  for (const PageShape& shape : figure.shapes) shapes.emplace(shape.name, &shape);

  std::vector<std::pair<double, std::size_t>> order;
  std::vector<Choices> all;
  for (const PlanDimension& dimension : plan.dimensions) {
    std::vector<const PageShape*> operands;
    if (dimension.measurement == "x" || dimension.measurement == "y") operands.push_back(shapes["origin"]);
    for (const std::string& name : dimension.operands) operands.push_back(shapes[name]);
    Choices choices = dimension_choices(dimension, solved.value(dimension.value), operands, figure.box);
    if (choices.empty()) continue;
    const std::vector<Arrow>& arrows = choices.front().marks.arrows;
    // A leader has one arrow and can go almost anywhere, so it comes last.
    const double span = std::round(norm(arrows.back().tip - arrows.front().tip));
    order.emplace_back(arrows.size() > 1 && std::isfinite(span) ? span : Box::kFar, all.size());
    all.push_back(std::move(choices));
  }
  std::ranges::sort(order);
  Annotations annotations;
  for (const auto& [span, index] : order) annotations.push_back({.choices = std::move(all[index])});
  return annotations;
}

void place(Annotation& annotation, PageSpace& space) {
  if (annotation.chosen != nullptr) space.remove(*annotation.chosen);
  annotation.chosen = nullptr;
  double least = PageSpace::kBlocked;
  for (const Choice& choice : annotation.choices) {
    // The margin makes the first of equally good choices win, whatever the rounding.
    const double cost = choice.cost + space.cost(choice.marks, least - choice.cost);
    if (cost < least - 1e-6) {
      least = cost;
      annotation.chosen = &choice.marks;
    }
  }
  if (annotation.chosen != nullptr) space.add(*annotation.chosen);
}

/// Returns how many found no room.
std::size_t annotate(Drawing& drawing, const Box& figure, Annotations& annotations) {
  if (annotations.empty()) return 0;
  PageSpace space(figure, drawing);
  for (int pass = 0; pass < kPasses; ++pass) {
    for (Annotation& annotation : annotations) place(annotation, space);
  }
  std::size_t left_out = 0;
  for (const Annotation& annotation : annotations) {
    if (annotation.chosen != nullptr) {
      drawing.add(*annotation.chosen);
    } else {
      ++left_out;
    }
  }
  return left_out;
}

void add_caption(Drawing& drawing, const Plan& plan, bool has_dimensions, std::size_t left_out) {
  std::string text = has_dimensions ? "Unit: " + plan.unit : "";
  if (left_out > 0) {
    if (has_dimensions) text += ". ";
    text += "No room for " + std::to_string(left_out) + (left_out == 1 ? " label." : " labels.");
  }
  if (text.empty()) return;
  Label caption = Label::of(LabelKind::Caption, std::move(text));
  const Box box = drawing.bounds();
  caption.center = {.x = box.empty() ? 0 : box.center().x,
                    .y = (box.empty() ? 0 : box.low.y) - (1.6 * kFontSize)};
  drawing.labels.push_back(std::move(caption));
}

}  // namespace

Drawing lay_out(const Plan& plan, const Runner& solved) {
  const PageFigure figure = fit_to_page(plan, solved);
  Drawing drawing = draw_curves(figure);
  const std::vector<const PageShape*> points = distinct_points(figure);
  const bool with_names = points.size() <= kMaxAnnotations;
  const bool with_dimensions = plan.dimensions.size() <= kMaxAnnotations;

  Annotations annotations = with_dimensions ? dimension_annotations(plan, solved, figure) : Annotations();
  const bool has_dimensions = !annotations.empty();
  // So many dots would hide the curves, if there are any.
  const bool with_dots = with_names || (drawing.lines.empty() && drawing.arcs.empty());
  for (const PageShape* point : points) {
    if (with_dots) drawing.dots.push_back({.at = point->at, .construction = point->construction});
    if (with_names) annotations.push_back({.choices = name_choices(*point)});
  }
  const std::size_t unattempted =
      (with_names ? 0 : points.size()) + (with_dimensions ? 0 : plan.dimensions.size());
  const std::size_t left_out = unattempted + annotate(drawing, figure.box, annotations);
  add_caption(drawing, plan, has_dimensions, left_out);
  return drawing;
}

}  // namespace gcs
