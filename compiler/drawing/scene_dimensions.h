// From a dimension in space to the ways in which a view can show it. The value is the true one, however
// much the view shortens what it measures.
#pragma once

#include <span>

#include "compiler/drawing/renditions.h"
#include "compiler/drawing/scene.h"
#include "compiler/drawing/viewpoint.h"

namespace gcs::drawing {

/// `operands` are the dimension's, null where one is not on the page. What this view cannot show between
/// arrows becomes a note, and a distance or an angle of zero has no choices.
Renditions dimension_choices(const PlanDimension& dimension, double value,
                             std::span<const DrawnEntity* const> operands, const Projection& projection);

}  // namespace gcs::drawing
