// The ways in which each annotation, a dimension or a name, can be drawn. The layout picks one for each.
#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "compiler/drawing/drawing.h"

namespace gcs::drawing {

struct Rendition {
  Drawing marks;
  double cost = 0;  ///< How much less it is liked on an empty page, in `OccupancyGrid`'s units.
};

using Renditions = std::vector<Rendition>;

/// The stretch of the figure that an extension line prolongs; for a point, both ends are the same.
struct Feature {
  Vec2 from;
  Vec2 to;
};

/// The distance between two features, along the unit vector `along`. It may go just outside `figure`.
void add_linear(Renditions& choices, const Label& value, Feature first, Feature second, Vec2 along,
                const Box& figure);

/// The distance between two points, on the line through them or close beside it.
void add_direct(Renditions& choices, const Label& value, Vec2 from, Vec2 to);

/// The angle swept by `span`, whose radius is not used, between features on its first and last ray.
void add_angular(Renditions& choices, const Label& value, const ArcStroke& span, Feature first,
                 Feature second);

/// A radius or a diameter.
void add_radial(Renditions& choices, const Label& value, const ArcStroke& curve, bool diameter);

/// A text with an arrow to a point.
void add_note(Renditions& choices, const Label& text, Vec2 point);

/// A point's name, on each side of it and at each of the `gaps`.
Renditions name_choices(std::string_view text, Vec2 point, std::initializer_list<double> gaps);

/// Dimensions are placed in the order of this key. Short ones come first, so that they take the places next
/// to the figure and long ones go around them. A leader has one arrow and can go almost anywhere, so it comes
/// last.
double placing_order(const Renditions& choices);

}  // namespace gcs::drawing
