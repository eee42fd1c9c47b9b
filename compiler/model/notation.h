// Solved values as the language writes them, without the digits that mean nothing at the figure's scale.
#pragma once

#include "solver/triple.h"

namespace gcs::inline model {

inline constexpr double kAngleScale = 90;

/// `turn degrees about axis`
struct Turn {
  double degrees = 0;        ///< From 0 to 180.
  Vec3 about = kUnturned.z;  ///< Of length 1.
};

Turn turn_of(const Axes<double>& axes);

}  // namespace gcs::inline model
