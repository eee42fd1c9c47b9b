// How firmly an equation system holds its root. That falls to 0 where another root meets it.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/numeric/linearization.h"
#include "solver/numeric/newton.h"

namespace gcs::run {

class Resistance {
 public:
  /// The solver must outlive it. Only the constructor allocates.
  explicit Resistance(numeric::Newton& newton);

  /// Notes the root for the params' defaults, which `slots` must hold.
  void calibrate(double* slots);
  /// To the softest motion that is not free: about 1 at a simple root. If the defaults are singular, it is
  /// not a number on the one call that learns that they left a motion too many.
  double measure(double* slots);

 private:
  numeric::Newton* newton_;
  numeric::SparseRows rows_;
  /// By equation. They take out the scale of one that is no plain length, such as a cube.
  std::vector<double> weights_;
  std::vector<double> pivots_;
  std::size_t nullity_ = 0;
};

}  // namespace gcs::run
