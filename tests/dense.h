// Between the runtime's sparse matrices and Eigen's dense ones, which the tests use as the reference.
#pragma once

#include <Eigen/Core>

#include "solver/numeric/linearization.h"
#include "tests/random.h"

namespace gcs::test {

inline numeric::SparseRows sparse(const Eigen::MatrixXd& dense) {
  numeric::SparseRows matrix{.column_count = static_cast<std::uint32_t>(dense.cols())};
  for (Eigen::Index row = 0; row < dense.rows(); ++row) {
    // Backward, because nothing may count on a row's entries being sorted.
    for (std::uint32_t column = matrix.column_count; column-- > 0;) {
      if (dense(row, column) == 0) continue;
      matrix.columns.push_back(column);
      matrix.values.push_back(dense(row, column));
    }
    matrix.starts.push_back(static_cast<std::uint32_t>(matrix.columns.size()));
  }
  return matrix;
}

/// Each row has up to four entries, of sizes from 0.5 to 2.
inline Eigen::MatrixXd random_rows(Random& random, std::uint32_t rows, std::uint32_t columns) {
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(rows, columns);
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t left = random.below(5); left > 0; --left) {
      const double size = random.between(0.5, 2);
      const double sign = random.chance(0.5) ? 1 : -1;
      matrix(row, random.below(columns)) = sign * size;
    }
  }
  return matrix;
}

}  // namespace gcs::test
