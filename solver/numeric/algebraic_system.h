// The roots of an equation system that is made of quadrics.
#pragma once

#include "solver/numeric/linearization.h"
#include "solver/numeric/quadrics.h"

namespace gcs::numeric {

class AlgebraicSystem {
 public:
  /// The system must outlive it, and be square. Only the constructor allocates.
  explicit AlgebraicSystem(const EquationSystem& system) : system_(&system), linearization_(system) {}

  /// Each as a move, in lengths, from the unknowns' values in `slots`. `size` is the figure's.
  QuadricRoots roots(double* slots, double size);
  /// Makes a move, and returns the largest residual there.
  double move(double* slots, const QuadricPoint& by);

 private:
  const EquationSystem* system_;
  Linearization linearization_;
};

}  // namespace gcs::numeric
