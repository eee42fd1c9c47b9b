// The params that get sliders, and the measures that follow them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compiler/model/model.h"
#include "solver/range.h"

namespace gcs::lsp::preview {

struct Reading {
  std::string_view name;
  double value = 0;
  std::string unit;
};

struct Travel {
  double min = 0;
  double max = 0;
  double step = 1;
};

struct Slider {
  Reading param;
  Travel travel;
  bool is_count = false;
};

/// Those that are not defined from others. `size` is the figure's, and sets the travel of a length that is 0.
/// `ranges` go by param.
std::vector<Slider> sliders_of(const Model& model, double size,
                               std::span<const std::optional<ParamRange>> ranges);

std::vector<double> measured_by(const Model& model, const Runner& run);
/// What is zero but for rounding, in a figure of this size, is given as zero.
std::vector<Reading> measures_of(const Model& model, std::span<const double> values, double size);

}  // namespace gcs::lsp::preview
