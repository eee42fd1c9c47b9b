// The params that get sliders, and the measures that follow them.
#pragma once

#include <optional>
#include <span>

#include "compiler/model/model.h"
#include "lsp/protocol/json.h"
#include "solver/range.h"

namespace gcs::lsp::preview {

/// Those that are not defined from others. `size` is the figure's, and sets the travel of a length that is 0.
/// `ranges` go by param.
Json sliders_json(const Model& model, double size, std::span<const std::optional<ParamRange>> ranges);

/// What is zero but for rounding, in a figure of this size, is given as zero.
Json measures_json(const Model& model, const Runner& run, double size);

}  // namespace gcs::lsp::preview
