// What a scene looks like from a viewpoint. Nothing hides what lies behind it, and a dimension has its true
// value, however much the view shortens what it measures.
#pragma once

#include <span>
#include "compiler/drawing/drawing.h"
#include "compiler/drawing/renditions.h"
#include "compiler/drawing/scene.h"
#include "compiler/drawing/viewpoint.h"

namespace gcs::drawing {

/// Around all that is drawn, in the view's plane and the figure's unit.
Box box_of(const Scene& scene, Viewpoint viewpoint);

/// Without dots or names.
Drawing outline_of(const Scene& scene, const Projection& projection);

/// The world's axes, starting at `corner` on the page. One that points at the viewer is left out.
Drawing axis_triad(const Projection& projection, Vec2 corner);

/// `operands` are the dimension's, null where one is not on the page. What this view cannot show between
/// arrows becomes a note, and a distance or an angle of zero has no choices.
Renditions dimension_choices(const PlanDimension& dimension, double value,
                             std::span<const DrawnEntity* const> operands, const Projection& projection);

}  // namespace gcs::drawing
