// A drawing as an SVG document.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "compiler/drawing/drawing.h"

namespace gcs::drawing {

/// The strokes of one point's path. A stroke with one corner is a dot.
using Trace = std::vector<std::vector<Vec2>>;

/// Styles are attributes, not a style sheet, so that the picture can be pasted into another document.
std::string to_svg(const Drawing& drawing, std::string_view title, std::span<const Trace> traces = {});

}  // namespace gcs::drawing
