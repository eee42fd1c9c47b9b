#pragma once

#include "compiler/planning/method.h"

namespace gcs::planning {

/// How what is free in a settled figure is kept.
enum class Holding : std::uint8_t {
  InPlace,     ///< By constants, in the world. That is the quickest, and is enough for the params' defaults.
  Shape,       ///< By inputs of the plan: lengths and angles relative to its neighbours.
  Everything,  ///< All that the closed forms leave, free or not. Other params then need the relaxation.
};

struct SequenceOptions {
  Method method = Method::Auto;
  /// Whether the sketch is a solution. Only then can the Jacobian's rank be trusted, to hold what is free and
  /// to set aside what is surplus.
  bool settled = false;
  Holding holding = Holding::InPlace;
  int depth = 0;  ///< How many clusters it is inside.
};

}  // namespace gcs::planning
