// Keeps a step's equation system on the solution that it was compiled with, while the params move along a
// path.
#pragma once

#include <optional>

#include "solver/numeric/algebraic_system.h"
#include "solver/numeric/newton.h"
#include "solver/plan.h"
#include "solver/run/predictor.h"

namespace gcs::run {

/// The strain of a move that has lost its solution. Up to 1, the solution is surely the same one.
inline constexpr double kLost = 4;

class Tracker {
 public:
  /// The system must outlive it. Only the constructor allocates.
  explicit Tracker(const EquationSystem& system);

  /// Notes where the path starts. `slots` must hold what the system reads, for the params' defaults.
  void calibrate(double* slots);
  /// Goes back to the start of the path.
  void rewind();
  /// From 0 to 1: how far the root at the start is from being a double one.
  double firmness() const { return start_.firmness; }

  /// Solves the system a little further on, `stride` times as far as the last accepted move. Returns the
  /// strain, which grows with the move.
  double follow(double* slots, double size, double stride);
  /// Solves the system by the shortest move, whichever solution that leads to.
  bool settle(double* slots, double size);
  /// Goes on from what is in `slots`.
  void accept(const double* slots);

  numeric::Newton& newton() { return newton_; }

 private:
  /// What tells a simple root from those next to it.
  struct Footing {
    int orientation = 0;
    double firmness = 0;
  };

  /// None if the iteration is not sure of its root.
  std::optional<double> follow_simple_root(double* slots, double size, double stride);
  double follow_any_root(double* slots, double size);
  /// None if no root is plainly the one: the move is too long, or it ends where roots merge.
  std::optional<double> follow_among_roots(double* slots, double size);

  const EquationSystem* system_;
  Predictor predictor_;
  numeric::Newton newton_;
  std::optional<numeric::AlgebraicSystem> algebraic_;
  Footing start_;
  Footing current_;
  Footing next_;
};

}  // namespace gcs::run
