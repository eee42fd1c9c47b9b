// Solved values as text, without the digits that mean nothing at the figure's scale.
#pragma once

#include <optional>
#include <string>

#include "compiler/model/model.h"
#include "compiler/model/notation.h"

namespace gcs::lsp {

/// "76.1577 mm", "30°". A bare value has no unit.
std::string quantity(const Model& model, double value, std::optional<Dimension> dimension, double scale);

}  // namespace gcs::lsp
