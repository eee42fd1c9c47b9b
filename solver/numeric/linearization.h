// A system's residuals and their Jacobian, by reverse-mode automatic differentiation of each equation.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/plan.h"

namespace gcs::numeric {

/// A matrix by compressed rows.
struct SparseRows {
  std::uint32_t column_count = 0;
  std::vector<std::uint32_t> starts{0};
  std::vector<std::uint32_t> columns;
  std::vector<double> values;

  std::uint32_t row_count() const { return static_cast<std::uint32_t>(starts.size() - 1); }
};

class Linearization {
 public:
  /// The system must outlive it. Only the constructor allocates.
  explicit Linearization(const EquationSystem& system);

  /// Computes the residuals, and returns the sum of their squares.
  double evaluate(double* slots);
  /// Computes the Jacobian where `evaluate` was last called.
  void differentiate(const double* slots);

  std::span<const double> residuals() const { return residuals_; }
  /// The largest residual; not a number if one is not.
  double miss() const;
  /// Lengths by lengths: each column is divided by its unknown's scale.
  const SparseRows& jacobian() const { return jacobian_; }

 private:
  using Targets = std::array<std::uint32_t, 4>;

  const EquationSystem* system_;
  std::vector<double> residuals_;
  SparseRows jacobian_;
  /// One that is thrown away, one for each instruction, and one for each entry of the Jacobian.
  std::vector<double> adjoints_;
  std::vector<Targets> targets_;      ///< The adjoints of each instruction's operands.
  std::vector<std::uint32_t> seeds_;  ///< The adjoint of each equation's residual.
};

}  // namespace gcs::numeric
