// All real common roots of two, three or four quadrics.
//
// One unknown is hidden as an angle, and the others are eliminated. That leaves a trigonometric polynomial,
// whose zeros are put back and polished.
//
//   2 unknowns   two conics; degree 4
//   3 unknowns   three quadrics; degree 8
//   4 unknowns   a platform: the first equation is a circle in the first two unknowns, and at each of its
//   points
//                the others are similar conics or lines in the last two; degree 6 for a rigid part, 12 at
//                most
#pragma once

#include <array>
#include <cstddef>

#include "solver/numeric/harmonics.h"

namespace gcs::numeric {

inline constexpr std::size_t kFewestQuadrics = 2;
inline constexpr std::size_t kMostQuadrics = 4;

using QuadricPoint = std::array<double, kMostQuadrics>;

/// value + gradient . x + x . hessian x / 2
struct Quadric {
  double value = 0;
  QuadricPoint gradient{};
  std::array<QuadricPoint, kMostQuadrics> hessian{};
};

struct QuadricRoot {
  QuadricPoint at;
  /// Of the Jacobian, with rows of length 1. No path of simple roots changes its sign.
  double determinant;
};

struct QuadricRoots {
  Few<QuadricRoot, 2 * kMostHarmonics> roots;
  /// Of the polynomial. 0 if the roots are not isolated, or the quadrics are not of a kind above.
  std::size_t degree = 0;
};

/// Most precise for the roots near 0. Allocates nothing.
QuadricRoots intersect_quadrics(std::span<const Quadric> quadrics);

}  // namespace gcs::numeric
