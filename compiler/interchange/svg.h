// A drawing as an SVG document.
#pragma once

#include <string>
#include <string_view>

#include "compiler/interchange/drawing.h"

namespace gcs {

/// Styles are attributes, not a style sheet, so that the picture can be pasted into another document.
std::string to_svg(const Drawing& drawing, std::string_view title);

}  // namespace gcs
