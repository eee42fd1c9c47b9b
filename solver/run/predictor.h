// Remembers where an equation system's solution was along a path, and says where it will be next.
#pragma once

#include <vector>

#include "solver/plan.h"
#include "solver/triple.h"

namespace gcs::run {

/// The rotor's axes in `slots`, turned by its unknowns there.
Axes<double> turned_axes(const EquationSystem& system, const EquationSystem::Rotor& rotor,
                         const double* slots);
void write_axes(const EquationSystem::Rotor& rotor, const Axes<double>& axes, double* slots);

class Predictor {
 public:
  /// The system must outlive it. Only the constructor allocates.
  explicit Predictor(const EquationSystem& system);

  /// Notes where the path starts, and puts the unknowns there. `slots` must hold what the system reads, for
  /// the params' defaults.
  void calibrate(double* slots);
  /// Goes back to the start of the path.
  void rewind();
  /// Starts a path at what is in `slots`.
  void start_at(const double* slots);

  /// Puts the unknowns `stride` times as far on as the last move took them.
  void predict(double* slots, double stride) const;
  /// How far the last move took an unknown, as a length.
  double last_move(std::size_t unknown) const {
    return offsets_[unknown].last_move * system_->unknowns[unknown].scale;
  }
  /// The longest of those.
  double last_move() const;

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

  const EquationSystem* system_;
  std::vector<Offset> offsets_;
  std::vector<Turn> turns_;  ///< By rotor.
};

}  // namespace gcs::run
