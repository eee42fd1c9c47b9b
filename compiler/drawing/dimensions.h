// From a plan's dimension to the ways in which it can be drawn.
#pragma once

#include <span>

#include "compiler/drawing/flat_figure.h"
#include "compiler/drawing/renditions.h"

namespace gcs::drawing {

/// The arrows show the sense, so the value has no sign.
Label value_label(const char* prefix, double value, const char* suffix);

/// "distance(A, B) = 30"
Label note_label(const PlanDimension& dimension, double value);

/// `operands` are the dimension's, null where one is not on the page; `x` and `y` have the origin first. A
/// distance or an angle of zero has nothing to show, and no choices.
Renditions dimension_choices(const PlanDimension& dimension, double value,
                             std::span<const DrawnEntity* const> operands, const Box& figure);

}  // namespace gcs::drawing
