// Moves an unfinished figure until it keeps its limits.
#pragma once

#include <optional>

#include "compiler/model/sketch.h"

namespace gcs::graph {

struct Pushed {
  std::optional<Sketch> sketch;  ///< None if no such figure was found.
  std::size_t work = 0;          ///< As a relaxation's.
};

/// The nearest figure to `solved`, which meets the constraints, that keeps the limits too.
Pushed push_within_limits(const Incidence& incidence, const Sketch& solved);

}  // namespace gcs::graph
