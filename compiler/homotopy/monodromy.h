// Finds all the solutions of a square map at a random value, and shows that they are all.
#pragma once

#include <vector>

#include "compiler/homotopy/fiber.h"
#include "compiler/homotopy/random.h"
#include "compiler/homotopy/tracker.h"

namespace gcs::homotopy {

/// The points at which all rows but the first have given values form a curve, which must be irreducible for
/// random ones. It has two functions: the first row, and the observed one, which must tell its points apart.
struct Curves {
  SquareMap map;
  SquareMap crossed;          ///< The same, with those two exchanged.
  std::size_t free_rows = 0;  ///< The first so many may have any value. The others are 0.
};

/// `guess` is tried first.
Fiber find_fiber(const Curves& curves, const Fiber& guess, Random& random, Effort& effort);

}  // namespace gcs::homotopy
