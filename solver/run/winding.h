// The angles that a plan makes of its params alone, and whose sines or cosines its systems read.
//
// A system cannot tell a move of a whole turn from none, nor, where its lines have no sense, one of a half
// turn. So these angles bound a move, however well its end is predicted.
#pragma once

#include <vector>

#include "solver/plan.h"

namespace gcs::run {

/// By slot: whether it comes from a system, or from a direction, which jumps by a turn where it wraps.
std::vector<char> find_built(const Plan& plan);

class Winding {
 public:
  /// Only the constructor allocates.
  explicit Winding(const Plan& plan);

  /// Computes the angles for the params in `slots`, and returns the most degrees by which one has changed
  /// since the last `accept`.
  double measure(double* slots) const;
  void accept(const double* slots);

 private:
  struct Angle {
    Slot slot = 0;
    double last = 0;
  };

  std::vector<Instruction> instructions_;
  std::vector<Angle> angles_;
};

}  // namespace gcs::run
