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
#include "lsp/workspace/snapshot.h"
#include "solver/format/json_writer.h"

namespace gcs::lsp::preview {

struct FigureOptions {
  std::optional<double> scale;                         ///< Pixels to a unit of the figure.
  drawing::Viewpoint viewpoint = drawing::kIsometric;  ///< For a figure in space.
  /// Values for params. A name that the file lacks is passed over, since the text may have just changed.
  std::vector<std::pair<std::string, double>> settings;
  std::vector<Slider> sliders;
  const Sketch* dragged = nullptr;     ///< In place of the solved figure.
  const Solution* solution = nullptr;  ///< Likewise.
  /// If not null, it follows the settings from where it is, and must have the compilation's plan.
  Runner* follower = nullptr;
};

/// Those that the options do not set go back to their definitions.
void set_params(const Plan& plan, const FigureOptions& options, Runner& runner);

/// Adds `bounds` to the object that is open, unless they are empty.
void write_bounds(format::JsonWriter& out, const drawing::Box& bounds);

/// The result of `gcs/figure`.
std::string figure_json(const Document& document, const compiler::Compilation& compilation,
                        const FigureOptions& options);

}  // namespace gcs::lsp::preview
