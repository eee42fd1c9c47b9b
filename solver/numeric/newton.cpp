#include "solver/numeric/newton.h"

#include <algorithm>
#include <cmath>

namespace gcs::numeric {
namespace {

constexpr std::size_t kLargestDense = 48;
constexpr double kSingular = 1e-7;
constexpr double kLeastDamping = 1e-14;
constexpr double kMostDamping = 1e4;
constexpr int kMostRefinements = 4;
/// A correction below this fraction of the step is the last.
constexpr double kRefined = 1e-6;

// Fractions of the figure's size.
constexpr double kExact = 1e-14;
constexpr double kConverged = 1e-10;
constexpr double kLongestStep = 0.25;

}  // namespace

Newton::Newton(const EquationSystem& system)
    : system_(&system),
      linearization_(system),
      normal_equations_(linearization_.jacobian()),
      step_(system.unknowns.size()),
      correction_(system.unknowns.size()),
      before_(system.unknowns.size()) {
  const std::size_t count = system.unknowns.size();
  if (count == system.equations.size() && count <= kLargestDense) dense_.resize(count * count);
}

int Newton::solve_square() {
  firmness_ = 0;
  if (dense_.empty()) return 0;
  const std::size_t count = step_.size();
  const SparseRows& jacobian = linearization_.jacobian();
  const auto row = [&](std::size_t i) { return std::span(dense_).subspan(i * count, count); };
  std::ranges::fill(dense_, 0.0);
  for (std::size_t i = 0; i < count; ++i) {
    step_[i] = -linearization_.residuals()[i];
    for (std::uint32_t index = jacobian.starts[i]; index < jacobian.starts[i + 1]; ++index) {
      row(i)[jacobian.columns[index]] = jacobian.values[index];
    }
  }

  int sign = 1;
  double least_pivot = 1;
  for (std::size_t k = 0; k < count; ++k) {
    std::size_t best = k;
    for (std::size_t i = k + 1; i < count; ++i) {
      if (std::abs(row(i)[k]) > std::abs(row(best)[k])) best = i;
    }
    if (best != k) {
      std::ranges::swap_ranges(row(k), row(best));
      std::swap(step_[k], step_[best]);
      sign = -sign;
    }
    const double pivot = row(k)[k];
    if (std::abs(pivot) < kSingular) return 0;
    if (pivot < 0) sign = -sign;
    least_pivot = std::min(least_pivot, std::abs(pivot));
    const double inverse = row(k)[k] = 1 / pivot;
    for (std::size_t i = k + 1; i < count; ++i) {
      if (row(i)[k] == 0) continue;
      const double factor = row(i)[k] * inverse;
      for (std::size_t j = k + 1; j < count; ++j) row(i)[j] -= factor * row(k)[j];
      step_[i] -= factor * step_[k];
    }
  }
  for (std::size_t k = count; k-- > 0;) {
    for (std::size_t j = k + 1; j < count; ++j) step_[k] -= row(k)[j] * step_[j];
    step_[k] *= row(k)[k];
  }
  firmness_ = least_pivot;
  return sign;
}

double Newton::find_correction(double damping) {
  for (std::size_t i = 0; i < step_.size(); ++i) correction_[i] = -damping * step_[i];
  add_descent(linearization_.jacobian(), linearization_.residuals(), step_, correction_);
  normal_equations_.solve(correction_);
  double length = 0;
  for (const double part : correction_) length = std::max(length, std::abs(part));
  return length;
}

// Along a freedom, one solve divides rounding by the damping, and the figure drifts by a percent of the step.
// Iterative refinement takes that back.
void Newton::solve_damped(double damping) {
  normal_equations_.factorize(linearization_.jacobian(), damping);
  std::ranges::fill(step_, 0.0);
  const double whole = find_correction(damping);
  step_.swap(correction_);
  double last = whole;
  for (int round = 0; round < kMostRefinements && last > kRefined * whole; ++round) {
    const double length = find_correction(damping);
    if (!(length < 0.5 * last)) break;
    for (std::size_t i = 0; i < step_.size(); ++i) step_[i] += correction_[i];
    last = length;
  }
}

Newton::Move Newton::search_line(double* slots, double longest, double& cost) {
  const std::vector<EquationSystem::Unknown>& unknowns = system_->unknowns;
  double length = 0;
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    before_[i] = slots[unknowns[i].slot];
    length = std::max(length, std::abs(step_[i]));
  }
  double part = std::min(1.0, longest / length);
  for (int attempt = 0; attempt < 3; ++attempt, part /= 3) {
    for (std::size_t i = 0; i < unknowns.size(); ++i) {
      slots[unknowns[i].slot] = before_[i] + (part * step_[i] / unknowns[i].scale);
    }
    if (const double reached = linearization_.evaluate(slots); reached < cost) {
      cost = reached;
      return {part * length, part == 1};
    }
  }
  for (std::size_t i = 0; i < unknowns.size(); ++i) slots[unknowns[i].slot] = before_[i];
  linearization_.evaluate(slots);
  return {};
}

Newton::Outcome Newton::solve(double* slots, double size, int iterations) {
  Outcome outcome;
  double cost = linearization_.evaluate(slots);
  double damping = kLeastDamping;
  int slow_steps = 0;
  for (int i = 0; i < iterations && linearization_.miss() > kExact * size; ++i) {
    ++outcome.iterations;
    linearization_.differentiate(slots);
    outcome.orientation = damping > kLeastDamping ? 0 : solve_square();
    outcome.firmness = outcome.orientation == 0 ? 0 : firmness_;
    if (outcome.orientation == 0) solve_damped(damping);

    const bool converged = linearization_.miss() <= kConverged * size;
    const double cost_before = cost;
    const auto [length, is_whole] = search_line(slots, kLongestStep * size, cost);
    outcome.damped |= !is_whole && (length > 0 || !converged);
    if (i == 1 && !converged && outcome.moved > 0) outcome.contraction = length / outcome.moved;
    outcome.moved += length;

    if (converged && cost > 0.5 * cost_before) break;  // What is left is rounding.
    const bool is_slow = cost > 0.9 * cost_before;
    if (is_slow) slow_steps = cost > (1 - 1e-4) * cost_before ? slow_steps + 1 : 0;
    // A step that is cut short and gains little points along a motion that the equations hardly resist, as
    // between axes that are nearly parallel. Following it would lead to infinity.
    damping = is_slow && !is_whole ? std::max(damping * 100, 1e-6) : std::max(damping / 30, kLeastDamping);
    if (damping > kMostDamping || slow_steps > 8) break;
  }
  outcome.miss = linearization_.miss();
  outcome.converged = outcome.miss <= 10 * kConverged * size;
  return outcome;
}

int Newton::orientation(double* slots) {
  if (dense_.empty()) return 0;
  linearization_.evaluate(slots);
  linearization_.differentiate(slots);
  return solve_square();
}

const SparseRows& Newton::jacobian(double* slots) {
  linearization_.evaluate(slots);
  linearization_.differentiate(slots);
  return linearization_.jacobian();
}

std::span<const double> Newton::pivots_of(const SparseRows& rows, double damping) {
  normal_equations_.factorize(rows, damping);
  return normal_equations_.pivots();
}

// An iteration stops about the root of its tolerance short of a double root, and a pivot is the square of
// that.
std::size_t Newton::nullity(double* slots) {
  linearization_.evaluate(slots);
  linearization_.differentiate(slots);
  normal_equations_.factorize(linearization_.jacobian(), kLeastDamping);
  return std::ranges::count_if(normal_equations_.pivots(), [](double pivot) { return pivot < 1e-9; });
}

// d (J'J + d I)^-1 keeps what J maps to zero, and removes what it stretches by more than the root of d.
void Newton::keep_free_part(double* slots, std::span<double> motion) {
  constexpr double kDamping = 1e-9;
  linearization_.evaluate(slots);
  linearization_.differentiate(slots);
  normal_equations_.factorize(linearization_.jacobian(), kDamping);
  normal_equations_.solve(motion);
  for (double& part : motion) part *= kDamping;
}

}  // namespace gcs::numeric
