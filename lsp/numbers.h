// Solved values as text, without the digits that mean nothing at the figure's scale.
#pragma once

#include <optional>
#include <string>

#include "compiler/model/model.h"

namespace gcs::lsp {

inline constexpr double kAngleScale = 90;

/// The place of the sixth digit of `scale`.
double resolution(double scale);

/// To that place, and as the language reads it.
std::string rounded(double value, double scale);

/// "76.1577 mm", "30°". A bare value has no unit.
std::string quantity(const Model& model, double value, std::optional<Dimension> dimension, double scale);

}  // namespace gcs::lsp
