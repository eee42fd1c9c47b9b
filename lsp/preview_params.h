// The params that get sliders, and the measures that follow them.
#pragma once

#include "compiler/model/model.h"
#include "lsp/json.h"
#include "solver/runner.h"

namespace gcs::lsp {

/// Those that are not defined from others. `size` is the figure's, and sets the range of a length that is 0.
Json sliders_json(const Model& model, double size);

/// What is zero but for rounding, in a figure of this size, is given as zero.
Json measures_json(const Model& model, const Runner& run, double size);

}  // namespace gcs::lsp
