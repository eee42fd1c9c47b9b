// Decides where everything in a figure's drawing goes.
#pragma once

#include <cstddef>

#include "compiler/drawing/drawing.h"
#include "compiler/drawing/viewpoint.h"
#include "solver/runner.h"

namespace gcs::drawing {

/// A page cannot be read with more names, or more dimensions, than this; such a figure is drawn without them.
inline constexpr std::size_t kMaxAnnotations = 400;

/// The figure, its points' names and its dimensions. No two labels overlap: one that finds no room is left
/// out, and the caption says so. The viewpoint is for a figure in space.
Drawing lay_out(const Plan& plan, const Runner& solved, Viewpoint viewpoint = kIsometric);

}  // namespace gcs::drawing
