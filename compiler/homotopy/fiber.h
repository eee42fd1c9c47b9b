// The solutions of a square map at a random value, as monodromy finds them.
#pragma once

#include <vector>

#include "compiler/homotopy/circuit.h"

namespace gcs::homotopy {

struct Fiber {
  Point value;
  std::vector<Point> points;
  /// The other points that the trace test takes, at which the observed function has this value.
  Complex crossed_value;
  std::vector<Point> crossings;
  bool complete = false;  ///< Whether they passed it.
};

}  // namespace gcs::homotopy
