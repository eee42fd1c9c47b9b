// Follows a plan's relaxation while the params move along a path.
//
// A figure with freedom takes the least motion. That is measured by how far each unknown moves, as a fraction
// of the figure, and by how much each clearance changes, as a fraction of itself. So an edge or a radius
// resists more the shorter it gets, and vanishes only if the constraints leave it no choice.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/numeric/linearization.h"
#include "solver/numeric/newton.h"
#include "solver/numeric/normal_equations.h"
#include "solver/plan.h"
#include "solver/run/predictor.h"

namespace gcs::run {

class Relaxer {
 public:
  /// How far a path has come.
  struct Place {
    Predictor predictor;
    std::vector<double> clearances;
    double start_size = 0;  ///< Of the figure, where the path starts.
  };

  /// The relaxation must outlive it. Only the constructor allocates.
  explicit Relaxer(const Relaxation& relaxation);

  /// Notes the figure of the params' defaults, which `slots` must hold.
  void calibrate(double* slots);
  /// Starts a path at that figure. `slots` must hold what the system reads, for the defaults.
  void rewind(double* slots, double size);
  /// Starts a path at the figure in `slots`.
  void start_at(double* slots, double size);

  /// As a `Tracker` does these. A figure that `coasts` keeps to its prediction, and not to the least motion:
  /// at a singular place that would slow it down.
  double follow(double* slots, double size, double stride, bool coasts = false);
  void settle(double* slots, double size);
  void accept(const double* slots);

  const Place& place() const { return place_; }
  void return_to(const Place& place) { place_ = place; }
  numeric::Newton& newton() { return newton_; }

  /// Whether a finished figure has come to a place where its constraints no longer determine it.
  bool is_singular(double* slots);

 private:
  /// What the least motion is solved with.
  struct Metric {
    explicit Metric(const EquationSystem& system);

    numeric::Linearization linearization;
    numeric::SparseRows rows;  ///< The Jacobian, with each clearance's row weighted.
    numeric::NormalEquations normal_equations;
    std::vector<double> offsets;  ///< Of those rows, at the prediction.
    std::vector<double> step;
    std::vector<double> correction;
  };

  double clearance(const double* slots, std::size_t index) const;
  void measure_clearances(double* slots) const;
  /// Moves the prediction to where, to first order, the equations hold and the figure has moved least since
  /// the last move. Returns the longest part of that step.
  double step_least(double* slots, double size, double stride);

  const Relaxation* relaxation_;
  std::unique_ptr<EquationSystem> equations_;  ///< Without the clearances.
  Place place_;
  numeric::Newton newton_;
  std::optional<Metric> metric_;
  std::size_t nullity_ = 0;  ///< With the defaults.
};

}  // namespace gcs::run
