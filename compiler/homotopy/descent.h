// Follows the solutions of a square map from a random value to 0, and says what became of each.
#pragma once

#include <vector>

#include "compiler/homotopy/random.h"
#include "compiler/homotopy/system.h"
#include "compiler/homotopy/tracker.h"

namespace gcs::homotopy {

/// `points` have the value `base`. The roots are complete if no other can be reached from them. The values
/// of the first `free_rows` rows may be changed on the way.
Roots descend(const SquareMap& map, const std::vector<Point>& points, const Point& base,
              std::size_t free_rows, Random& random, Effort& effort);

/// Whether one of the points descends to a root at which the observed function is 0 too.
bool reaches_common_root(const SquareMap& map, const std::vector<Point>& points, const Point& base,
                         Effort& effort);

}  // namespace gcs::homotopy
