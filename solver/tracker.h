// Keeps an equation system on the solution that it was compiled with, while the params move along a path.
#pragma once

#include <optional>
#include <vector>

#include "solver/algebraic_system.h"
#include "solver/newton.h"
#include "solver/plan.h"
#include "solver/triple.h"

namespace gcs {

/// The rotor's axes in `slots`, turned by its unknowns there.
Axes<double> turned_axes(const EquationSystem& system, const EquationSystem::Rotor& rotor,
                         const double* slots);
void write_axes(const EquationSystem::Rotor& rotor, const Axes<double>& axes, double* slots);

class Tracker {
 public:
  /// The system must outlive it. Only the constructor allocates.
  explicit Tracker(const EquationSystem& system);

  /// Notes where the path starts. `slots` must hold what the system reads, for the params' defaults.
  void calibrate(double* slots);
  /// Goes back to the start of the path.
  void rewind();

  /// Solves the system a little further on, `stride` times as far as the last accepted move. Returns the
  /// strain: it grows with the move, and up to 1 the solution is surely the same one.
  double follow(double* slots, double size, double stride);
  /// Solves the system by the shortest move, whichever solution that leads to.
  bool settle(double* slots, double size);
  /// Goes on from what is in `slots`.
  void accept(const double* slots);

 private:
  /// An unknown less its anchor.
  struct Offset {
    double start = 0;
    double current = 0;
    double last_move = 0;
  };

  struct Turn {
    Axes<double> start;
    Axes<double> current;
  };

  void predict(double* slots, double stride) const;
  double follow_by_iteration(double* slots, double size);
  /// None if no root is plainly the one: the move is too long, or it ends where roots merge.
  std::optional<double> follow_among_roots(double* slots, double size);

  const EquationSystem* system_;
  Newton newton_;
  std::optional<AlgebraicSystem> algebraic_;
  std::vector<Offset> offsets_;
  std::vector<Turn> turns_;  ///< By rotor.
  int orientation_ = 0;
};

}  // namespace gcs
