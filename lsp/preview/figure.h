// A compiled file as the data that a preview draws.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "compiler/compiler.h"
#include "compiler/drawing/viewpoint.h"
#include "lsp/preview/sliders.h"
#include "lsp/protocol/document.h"

namespace gcs::lsp::preview {

struct FigureOptions {
  std::optional<double> scale;                         ///< Pixels to a unit of the figure.
  drawing::Viewpoint viewpoint = drawing::kIsometric;  ///< For a figure in space.
  /// Values for params. A name that the file lacks is passed over, since the text may have just changed.
  std::vector<std::pair<std::string, double>> settings;
  std::vector<Slider> sliders;
  const Sketch* dragged = nullptr;  ///< In place of the solved figure.
};

/// The result of `gcs/figure`.
std::string figure_json(const Document& document, const compiler::Compilation& compilation,
                        const FigureOptions& options);

}  // namespace gcs::lsp::preview
