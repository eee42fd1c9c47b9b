// A residual set as a system to iterate on. In the plane its unknowns are its variables. In space each body
// or child has three for its place, and a rotor for its turn.
#pragma once

#include "compiler/planning/core/construction.h"
#include "solver/numeric/newton.h"

namespace gcs::planning::inline core {

/// It works on the formulas' values.
struct NumericSystem {
  virtual ~NumericSystem() = default;

  /// Puts the unknowns at one of the starts, and shakes them by a fraction of the figure. `trial` seeds that.
  virtual void load(std::size_t start, double shake, std::size_t trial) = 0;
  /// Returns whether it converged.
  virtual bool iterate(numeric::Newton& newton) = 0;
  /// The numbers that tell two roots apart, as lengths.
  virtual std::vector<double> fingerprint() const = 0;
  /// Why no closed form finds a simple root of it.
  virtual std::string_view why() const = 0;
  /// Takes the present values as the root: adds the step, and gives the values to the closed forms.
  virtual void commit(BuildStep step, std::string_view problem) = 0;

  EquationSystem system;
  CauseId cause;
  bool has_angle = false;
  /// The sketch is the first start. The others take it along with the known neighbours, which may lie far
  /// from where they were drawn.
  std::size_t start_count = 1;
  std::size_t shaken_count = 0;  ///< How many shaken starts to try for each root.
};

}  // namespace gcs::planning::inline core
