// Rank-revealing Gaussian elimination of a sparse Jacobian. One factorisation gives the free variables, the
// motions that they allow, and every dependency among the equations.
//
// The column with the fewest entries goes first, which peels a figure in the reverse of an order in which it
// can be built. That keeps the fill local, and leaves free those variables that are best held.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <span>
#include <vector>

#include "solver/numeric/linearization.h"

namespace gcs::graph {

class Elimination {
 public:
  struct Entry {
    std::uint32_t index;
    double value;
  };

  enum class Order : std::uint8_t {
    FewestEntries,
    HighestRank,  ///< Whatever the fill.
  };

  /// Among rows that depend on each other, one of the highest `row_rank` tends to be found the dependent one.
  /// Among columns that are tied, one of the lowest `column_rank` tends to be left free. Either may be empty.
  Elimination(const numeric::SparseRows& matrix, std::span<const std::uint32_t> row_rank,
              std::span<const std::uint32_t> column_rank, Order order = Order::FewestEntries);

  const std::vector<std::uint32_t>& free_columns() const { return free_columns_; }
  const std::vector<std::uint32_t>& dependent_rows() const { return dependent_rows_; }

  /// The independent rows as they were left, each without the pivots of those before it.
  struct Echelon {
    std::uint32_t pivot;
    std::span<const Entry> entries;
  };
  std::vector<Echelon> echelon() const;

  /// Weights of rows, each scaled to a largest entry of 1, that sum to nothing: `row` has 1, and the others
  /// are independent.
  std::vector<Entry> dependency(std::uint32_t row) const;
  /// The null vector that has these values in these free columns, and 0 in the other free ones.
  std::vector<Entry> motion(std::span<const Entry> free) const;

 private:
  struct Row {
    llvm::SmallVector<Entry, 4> entries;     ///< By column.
    llvm::SmallVector<Entry, 2> subtracted;  ///< The multiples of pivot rows that were taken from it.
    std::uint32_t pivot = UINT32_MAX;
    std::uint32_t order = UINT32_MAX;  ///< When it became a pivot row.
  };
  class Pivoting;

  std::vector<Row> rows_;
  std::vector<llvm::SmallVector<std::uint32_t, 4>> pivot_rows_with_;  ///< For each column.
  std::vector<std::uint32_t> free_columns_;
  std::vector<std::uint32_t> dependent_rows_;
};

}  // namespace gcs::graph
