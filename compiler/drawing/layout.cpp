// Each annotation has a list of ways to be drawn. They are placed one at a time, each where it costs least
// among those already there, and then each is lifted and placed again, knowing the later ones too.
#include "compiler/drawing/layout.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "compiler/drawing/occupancy_grid.h"
#include "compiler/drawing/scene_view.h"
#include "compiler/drawing/sheet.h"

namespace gcs::drawing {
namespace {

constexpr int kPasses = 3;

struct Annotation {
  Renditions choices;
  const Drawing* chosen = nullptr;
};

using Annotations = std::vector<Annotation>;

/// Of points that coincide, the first that has a name stands for all.
std::vector<NamedPoint> distinct(std::vector<NamedPoint> points) {
  std::ranges::stable_partition(points, [](const NamedPoint& point) { return !point.name.empty(); });
  std::set<std::pair<double, double>> taken;
  std::vector<NamedPoint> kept;
  for (const NamedPoint& point : points) {
    if (taken.emplace(std::round(point.at.x * 16), std::round(point.at.y * 16)).second) kept.push_back(point);
  }
  return kept;
}

Annotations dimension_annotations(std::vector<Renditions> all) {
  std::erase_if(all, [](const Renditions& choices) { return choices.empty(); });
  std::ranges::stable_sort(all, {}, placing_order);
  Annotations annotations;
  for (Renditions& choices : all) annotations.push_back({.choices = std::move(choices)});
  return annotations;
}

void add_names(std::span<const NamedPoint> points, std::span<const NamedPoint> parts,
               Annotations& annotations) {
  for (const NamedPoint& point : points) {
    if (!point.name.empty())
      annotations.push_back({.choices = name_choices(point.name, point.at, {6, 10, 16, 22})});
  }
  for (const NamedPoint& part : parts)
    add_note(annotations.emplace_back().choices, Label::of(LabelKind::Name, std::string(part.name)), part.at);
}

/// Returns how many found no room.
std::size_t annotate(Drawing& drawing, const Box& figure, Annotations& annotations) {
  if (annotations.empty()) return 0;
  OccupancyGrid grid(figure, drawing);
  for (int pass = 0; pass < kPasses; ++pass) {
    for (Annotation& annotation : annotations) {
      if (annotation.chosen != nullptr) grid.remove(*annotation.chosen);
      annotation.chosen = grid.place(annotation.choices);
    }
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

/// To the left of all else.
void add_triad(Drawing& drawing, Viewpoint viewpoint) {
  const Box page = drawing.bounds();
  const Projection projection(viewpoint);
  const Box triad = axis_triad(projection, {}).bounds();
  const Vec2 offset{.x = triad.high.x + 4, .y = triad.low.y};
  drawing.add(axis_triad(projection, page.empty() ? Vec2{} : page.low - offset));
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

Drawing lay_out(const Plan& plan, const Runner& solved, Viewpoint viewpoint) {
  const std::span dimensions(plan.dimensions.data(),
                             plan.dimensions.size() <= kMaxAnnotations ? plan.dimensions.size() : 0);
  Sheet sheet = plan.space == 2 ? flat_sheet(plan, solved, dimensions)
                                : spatial_sheet(plan, solved, dimensions, viewpoint);
  Drawing& drawing = sheet.drawing;
  const std::vector<NamedPoint> points = distinct(std::move(sheet.points));
  const std::size_t names = sheet.parts.size() + std::ranges::count_if(points, [](const NamedPoint& point) {
                              return !point.name.empty();
                            });
  const bool with_names = names <= kMaxAnnotations;

  Annotations annotations = dimension_annotations(std::move(sheet.dimensions));
  const bool has_dimensions = !annotations.empty();
  // So many dots would hide the curves, if there are any.
  if (with_names || (drawing.lines.empty() && drawing.arcs.empty())) {
    for (const NamedPoint& point : points)
      drawing.dots.push_back({.at = point.at, .construction = point.construction});
  }
  if (with_names) add_names(points, sheet.parts, annotations);
  const std::size_t unattempted = (with_names ? 0 : names) + (plan.dimensions.size() - dimensions.size());
  const std::size_t left_out = unattempted + annotate(drawing, sheet.box, annotations);
  if (plan.space == 3) add_triad(drawing, viewpoint);
  add_caption(drawing, plan, has_dimensions, left_out);
  return std::move(drawing);
}

}  // namespace gcs::drawing
