// A figure in the plane, and how it is scaled to the page.
#pragma once

#include <vector>

#include "compiler/drawing/drawing.h"
#include "compiler/drawing/drawn_entity.h"

namespace gcs::drawing {

/// The pixels that the figure's longer side may take.
inline constexpr double kSmallestPage = 480;
inline constexpr double kLargestPage = 1400;

/// Its lines are cut to size, and a body is drawn as its members and a point at its origin.
struct FlatFigure {
  std::vector<DrawnEntity> entities;
  Box box;
};

/// Of a straight entity.
inline Vec2 direction_of(const DrawnEntity& entity) { return unit(planar(entity.end - entity.start)); }
/// Of a round entity.
ArcStroke curve_of(const DrawnEntity& entity);
/// Empty for a line, which has no bounds.
Box bounds_of(const DrawnEntity& entity);
/// The point of a point or a line that is nearest to the box's centre.
Vec2 nearest_point(const DrawnEntity& entity, const Box& box);
/// Adds its curve, if it has one.
void add_outline(Drawing& drawing, const DrawnEntity& entity, Pen pen);

/// The plan's entities, and the built-in ones that dimensions refer to. The origin, an axis or an arc's
/// centre is left out if it is so far away that the rest would shrink to nothing. The page grows, within
/// limits, until the figure's small features have room for their dimensions.
FlatFigure fit_to_page(const Plan& plan, const Runner& solved);

}  // namespace gcs::drawing
