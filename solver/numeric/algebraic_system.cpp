#include "solver/numeric/algebraic_system.h"

#include <utility>

namespace gcs::numeric {

// A quadric's gradient is linear, so its differences are the Hessian exactly.
QuadricRoots AlgebraicSystem::roots(double* slots, double size) {
  const std::size_t count = system_->unknowns.size();
  std::array<Quadric, kMostQuadrics> quadrics{};
  const auto each_derivative = [&](auto take) {
    linearization_.evaluate(slots);
    linearization_.differentiate(slots);
    const SparseRows& jacobian = linearization_.jacobian();
    for (std::size_t row = 0; row < count; ++row) {
      for (std::uint32_t at = jacobian.starts[row]; at < jacobian.starts[row + 1]; ++at) {
        take(quadrics[row], jacobian.columns[at], jacobian.values[at]);
      }
    }
  };
  each_derivative(
      [](Quadric& quadric, std::size_t column, double value) { quadric.gradient[column] = value; });
  for (std::size_t row = 0; row < count; ++row) quadrics[row].value = linearization_.residuals()[row];
  for (std::size_t moved = 0; moved < count; ++moved) {
    const EquationSystem::Unknown& unknown = system_->unknowns[moved];
    const double before = std::exchange(slots[unknown.slot], slots[unknown.slot] + (size / unknown.scale));
    each_derivative([&](Quadric& quadric, std::size_t column, double value) {
      quadric.hessian[moved][column] = (value - quadric.gradient[column]) / size;
    });
    slots[unknown.slot] = before;
  }
  return intersect_quadrics(std::span(quadrics).first(count));
}

double AlgebraicSystem::move(double* slots, const QuadricPoint& by) {
  for (std::size_t i = 0; i < system_->unknowns.size(); ++i)
    slots[system_->unknowns[i].slot] += by[i] / system_->unknowns[i].scale;
  linearization_.evaluate(slots);
  return linearization_.miss();
}

}  // namespace gcs::numeric
