#include "solver/run/relaxer.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "solver/numeric/arithmetic.h"
#include "solver/run/tracker.h"
#include "solver/runner.h"

namespace gcs::run {
namespace {

/// How far the figure may lie from where it was expected, as a fraction of its smallest feature.
constexpr double kLongestMove = 0.1;
/// As a fraction of the figure. Smaller features are kept from turning over by their clearances alone.
constexpr double kSmallestFeature = 1e-3;
/// The weight of motion beside that of the equations. Rounding grows with its inverse.
constexpr double kMotionWeight = 1e-11;

std::unique_ptr<EquationSystem> without_clearances(const Relaxation& relaxation) {
  auto system = std::make_unique<EquationSystem>(relaxation.system);
  system->equations.resize(system->equations.size() - relaxation.clearances);
  system->instructions.resize(system->equations.empty() ? 0 : system->equations.back().end);
  return system;
}

}  // namespace

Relaxer::Metric::Metric(const EquationSystem& system)
    : linearization(system),
      rows(linearization.jacobian()),
      normal_equations(rows),
      offsets(system.equations.size()),
      step(system.unknowns.size()),
      correction(step) {}

Relaxer::Relaxer(const Relaxation& relaxation)
    : relaxation_(&relaxation),
      equations_(without_clearances(relaxation)),
      place_{Predictor(*equations_), std::vector<double>(relaxation.clearances)},
      newton_(*equations_) {
  if (!relaxation.determined) metric_.emplace(relaxation.system);
}

double Relaxer::clearance(const double* slots, std::size_t index) const {
  return slots[relaxation_->system.equations[equations_->equations.size() + index].residual];
}

void Relaxer::measure_clearances(double* slots) const {
  for (const Instruction& instruction :
       std::span(relaxation_->system.instructions).subspan(equations_->instructions.size()))
    numeric::execute(instruction, slots);
}

void Relaxer::calibrate(double* slots) {
  place_.predictor.calibrate(slots);
  if (relaxation_->determined) nullity_ = newton_.nullity(slots);
}

void Relaxer::rewind(double* slots, double size) {
  place_.predictor.rewind();
  place_.predictor.predict(slots, 0);
  start_at(slots, size);
}

void Relaxer::start_at(double* slots, double size) {
  place_.start_size = size;
  place_.predictor.start_at(slots);
  measure_clearances(slots);
  for (std::size_t i = 0; i < place_.clearances.size(); ++i) place_.clearances[i] = clearance(slots, i);
}

// At the prediction, let r be the residuals, m the way from the last figure, and c the clearances' changes,
// with the Jacobian C, each over its clearance. The step s minimises |r + J s|^2 + w (|m + s|^2 + size^2 |c +
// C s|^2).
double Relaxer::step_least(double* slots, double size, double stride) {
  auto& [linearization, rows, normal_equations, offsets, step, correction] = *metric_;
  linearization.evaluate(slots);
  linearization.differentiate(slots);
  const std::size_t equations = equations_->equations.size();
  for (std::uint32_t row = 0; row < rows.row_count(); ++row) {
    const double last = row < equations ? 0 : place_.clearances[row - equations];
    const double weight = row < equations ? 1 : std::sqrt(kMotionWeight) * size / std::max(last, 1e-5 * size);
    offsets[row] = weight * (linearization.residuals()[row] - last);
    for (std::uint32_t at = rows.starts[row]; at < rows.starts[row + 1]; ++at)
      rows.values[at] = weight * linearization.jacobian().values[at];
  }
  normal_equations.factorize(rows, kMotionWeight);

  // The second round takes back the first one's rounding, which the small weight magnifies along each
  // freedom.
  std::ranges::fill(step, 0.0);
  for (int round = 0; round < 2; ++round) {
    for (std::size_t i = 0; i < step.size(); ++i)
      correction[i] = -kMotionWeight * ((stride * place_.predictor.last_move(i)) + step[i]);
    numeric::add_descent(rows, offsets, step, correction);
    normal_equations.solve(correction);
    for (std::size_t i = 0; i < step.size(); ++i) step[i] += correction[i];
  }

  double longest = 0;
  for (std::size_t i = 0; i < step.size(); ++i) {
    slots[equations_->unknowns[i].slot] += step[i] / equations_->unknowns[i].scale;
    longest = std::max(longest, std::abs(step[i]));
  }
  return longest;
}

double Relaxer::follow(double* slots, double size, double stride, bool coasts) {
  double feature = equations_->feature * size;
  for (const double last : place_.clearances) feature = std::min(feature, last);
  const double reach = kLongestMove * std::max(feature, kSmallestFeature * size);

  place_.predictor.predict(slots, stride);
  // If the clearances weighed more as the figure grew, they would pull it flat to keep their lengths.
  const double stepped =
      metric_ && !coasts ? step_least(slots, std::min(size, place_.start_size), stride) : 0;
  if (!(stepped <= reach)) return std::isfinite(stepped) ? stepped / reach : kLost;
  const numeric::Newton::Outcome outcome = newton_.solve(slots, size, nullity_ > 0 || metric_ ? 30 : 12);
  slots[equations_->miss] = outcome.miss;
  double strain = (stepped + outcome.moved) / reach;
  if (!outcome.converged || (outcome.contraction > 0.6 && outcome.moved > 1e-7 * size))
    return std::isfinite(strain) ? std::max(strain, kLost) : kLost;

  // The metric holds only while no clearance changes by much of itself.
  measure_clearances(slots);
  for (std::size_t i = 0; i < place_.clearances.size(); ++i) {
    const double now = clearance(slots, i);
    if (!(now > kDegenerate * size)) return std::max(strain, kLost);
    if (metric_) strain = std::max(strain, std::pow(2 * (1 - std::min(now / place_.clearances[i], 1.0)), 2));
  }
  return strain;
}

void Relaxer::settle(double* slots, double size) {
  place_.predictor.predict(slots, 0);
  slots[equations_->miss] = newton_.solve(slots, size, 100).miss;
}

void Relaxer::accept(const double* slots) {
  place_.predictor.accept(slots);
  for (std::size_t i = 0; i < place_.clearances.size(); ++i) place_.clearances[i] = clearance(slots, i);
}

bool Relaxer::is_singular(double* slots) {
  return relaxation_->determined && newton_.nullity(slots) > nullity_;
}

}  // namespace gcs::run
