// Every real root of a numeric step's equations.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "compiler/homotopy/system.h"
#include "compiler/planning/core/numeric_system.h"
#include "compiler/planning/roots/embedding.h"

namespace gcs::planning::roots {

struct RealRoots {
  /// The one that iteration reaches from the start comes first, and then the nearest to the start.
  std::vector<Position> positions;
  bool complete = false;
};

/// Remembers each block, since the attempts at one figure meet the same ones again and again.
class RootFinder {
 public:
  explicit RootFinder(homotopy::Effort effort) : solver_(std::move(effort)) {}

  /// Starts from the present values of the block's unknowns, and changes them. A block that is too large or
  /// not algebraic, or comes after the last path, has only the roots that iteration finds.
  const RealRoots& roots_of(NumericSystem& block, const ConstraintGraph& graph);
  const homotopy::Effort& effort() const { return solver_.effort(); }

 private:
  homotopy::Solver solver_;
  std::map<std::vector<double>, RealRoots> known_;
};

/// Whether the equations leave a motion free, to first order.
bool is_singular(const EquationSystem& system, double* values);

}  // namespace gcs::planning::roots
