#include "compiler/drawing/drawing.h"

#include <utility>

#include "compiler/support/spelling.h"

namespace gcs::drawing {

Box ArcStroke::bounds() const {
  Box box;
  box.include(at(start));
  box.include(at(start + sweep));
  for (int quarter = 0; quarter < 4; ++quarter) {
    const double angle = quarter * kQuarterTurn;
    if (wrapped(angle - start) <= sweep) box.include(at(angle));
  }
  return box;
}

Label Label::of(LabelKind kind, std::string text) {
  const double width = (0.62 * kFontSize * static_cast<double>(display_width(text))) + 2;
  return {.kind = kind, .text = std::move(text), .half_size = {.x = width / 2, .y = 0.42 * kFontSize}};
}

Label Label::beside(Vec2 point, Vec2 direction, double gap) const {
  // Sliding along the rectangle's side, and not along the ray, keeps a long label's end by its point.
  const auto side = [](double component) { return std::clamp(1.6 * component, -1.0, 1.0); };
  Label placed = *this;
  placed.center = point + gap * direction +
                  Vec2{.x = side(direction.x) * half_size.x, .y = side(direction.y) * half_size.y};
  return placed;
}

void Drawing::add(const Drawing& other) {
  lines.insert(lines.end(), other.lines.begin(), other.lines.end());
  arcs.insert(arcs.end(), other.arcs.begin(), other.arcs.end());
  polygons.insert(polygons.end(), other.polygons.begin(), other.polygons.end());
  arrows.insert(arrows.end(), other.arrows.begin(), other.arrows.end());
  dots.insert(dots.end(), other.dots.begin(), other.dots.end());
  labels.insert(labels.end(), other.labels.begin(), other.labels.end());
}

Box Drawing::bounds() const {
  Box box;
  for (const LineStroke& line : lines) {
    box.include(line.from);
    box.include(line.to);
  }
  for (const ArcStroke& arc : arcs) box.include(arc.bounds());
  for (const Polygon& polygon : polygons) {
    for (const Vec2 corner : polygon.corners) box.include(corner);
  }
  for (const Arrow& arrow : arrows) box.include(arrow.tip);
  for (const Dot& dot : dots) box.include(dot.at);
  for (const Label& label : labels) {
    const Vec2 along = label.half_size.x * label.along;
    const Vec2 across = label.half_size.y * left_of(label.along);
    for (const Vec2 corner : {along + across, along - across}) {
      box.include(label.center + corner);
      box.include(label.center - corner);
    }
  }
  return box;
}

}  // namespace gcs::drawing
