// The ways in which each form of dimension can be drawn. The layout picks one for each dimension.
#pragma once

#include <vector>

#include "compiler/drawing/drawing.h"

namespace gcs::drawing {

struct Rendition {
  Drawing marks;
  double cost = 0;  ///< How much less it is liked on an empty page, in `PageSpace`'s units.
};

using Renditions = std::vector<Rendition>;

/// The stretch of the figure that an extension line prolongs; for a point, both ends are the same.
struct Foot {
  Vec2 from;
  Vec2 to;
};

/// The distance between two feet, along the unit vector `along`. It may go just outside `figure`.
void add_linear(Renditions& choices, const Label& value, Foot first, Foot second, Vec2 along,
                const Box& figure);

/// The distance between two points, on the line through them or close beside it.
void add_direct(Renditions& choices, const Label& value, Vec2 from, Vec2 to);

/// The angle swept by `span`, whose radius is not used, between feet on its first and last ray.
void add_angular(Renditions& choices, const Label& value, const ArcStroke& span, Foot first, Foot second);

/// A radius or a diameter.
void add_radial(Renditions& choices, const Label& value, const ArcStroke& curve, bool diameter);

/// A text with an arrow to a point.
void add_note(Renditions& choices, const Label& text, Vec2 point);

}  // namespace gcs::drawing
