// Solves (J'J + damping I) x = b for a sparse J of fixed pattern, by an up-looking LDL' factorisation.
// Eigen's sparse solvers allocate on every factorisation, which a run must not.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/numeric/linearization.h"

namespace gcs::numeric {

/// Adds -J'(r + J s) to `descent`: the right side that corrects a least-squares step s.
void add_descent(const SparseRows& jacobian, std::span<const double> residuals, std::span<const double> step,
                 std::span<double> descent);

class NormalEquations {
 public:
  explicit NormalEquations(const SparseRows& pattern);

  void factorize(const SparseRows& jacobian, double damping);
  /// Replaces b by x.
  void solve(std::span<double> b);
  /// The diagonal of the last factorisation.
  std::span<const double> pivots() const { return diagonal_; }

 private:
  struct Entry {
    std::uint32_t row;
    std::uint32_t index;
  };
  /// Where an entry of L is stored, and its column.
  struct Link {
    std::uint32_t column;
    std::uint32_t index;
  };

  std::span<const Entry> entries_of_column(std::uint32_t k) const {
    return {entries_.data() + entry_starts_[k], entries_.data() + entry_starts_[k + 1]};
  }
  void analyse(const SparseRows& pattern);

  // Everything below is numbered in the order of elimination.
  std::vector<std::uint32_t> position_;  ///< Of each column of J.
  std::vector<std::uint32_t> entry_starts_;
  std::vector<Entry> entries_;  ///< J by columns.
  std::vector<std::uint32_t> row_starts_;
  std::vector<Link> links_;  ///< L by rows.
  std::vector<std::uint32_t> column_starts_;
  std::vector<std::uint32_t> rows_;  ///< L by columns.
  std::vector<double> lower_;
  std::vector<double> diagonal_;
  std::vector<double> work_;
};

}  // namespace gcs::numeric
