// A drawing as an SVG document.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/drawing/drawing.h"

namespace gcs::drawing {

/// The strokes of one point's path. A stroke with one corner is a dot.
using Trace = std::vector<std::vector<Vec2>>;

/// Styles are attributes, not a style sheet, so that the picture can be pasted into another document.
std::string to_svg(const Drawing& drawing, std::string_view title, std::span<const Trace> traces = {});

/// Pictures that are shown in turn, for ever.
struct Film {
  std::vector<Drawing> frames;
  std::vector<bool> has_figure;  ///< By frame. What all those that have one share is never hidden.
  std::size_t still = 0;         ///< The frame for a viewer that does not animate.
  double seconds = 1;
};

/// It has no script, and the traces lie under the frames.
std::string to_svg(const Film& film, std::string_view title, std::span<const Trace> traces);

}  // namespace gcs::drawing
