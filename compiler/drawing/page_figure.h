// A solved figure, scaled to the page.
#pragma once

#include <string_view>
#include <vector>

#include "compiler/drawing/drawing.h"
#include "solver/runner.h"

namespace gcs::drawing {

/// The pixels that the figure's longer side may take.
inline constexpr double kSmallestPage = 480;
inline constexpr double kLargestPage = 1400;

struct PageShape {
  std::string_view name;
  ShapeKind kind = ShapeKind::Point;
  bool construction = false;
  bool built_in = false;
  Vec2 at;  ///< A point or a centre.
  /// The ends of a segment, an arc, or the part of a line that is drawn.
  Vec2 start;
  Vec2 end;
  double radius = 0;

  bool is_straight() const { return kind == ShapeKind::Segment || kind == ShapeKind::Line; }
  bool is_round() const { return kind == ShapeKind::Circle || kind == ShapeKind::Arc; }
  Vec2 direction() const { return unit(end - start); }
  /// Of a round shape.
  ArcStroke curve() const;
};

/// Refers to the plan's names.
struct PageFigure {
  /// The entities, and the built-in ones that dimensions refer to. The origin, an axis or an arc's centre is
  /// left out if it is so far away that the rest would shrink to nothing.
  std::vector<PageShape> shapes;
  Box box;
};

/// The page grows, within limits, until the figure's small features have room for their dimensions.
PageFigure fit_to_page(const Plan& plan, const Runner& solved);

}  // namespace gcs::drawing
