// The first-order motions that a figure has left, as equations are added to it one by one.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/graph/elimination.h"

namespace gcs::graph {

class Mobility {
 public:
  using Row = llvm::SmallVector<Elimination::Entry, 4>;

  /// If the columns are to be held in an order, `column_rank` gives it. The work is then local, and well
  /// conditioned.
  Mobility(std::span<const Row> equations, std::size_t columns,
           std::span<const std::uint32_t> column_rank = {});

  struct Reduced {
    Row row;
    double largest_term = 0;  ///< Of those that were summed into it.
  };

  /// What is left of a row on the motions: nothing if it follows from the equations so far. None if finding
  /// out would take more than `most_work` entries, as it can far from what is still.
  std::optional<Reduced> reduce(const Row& row, std::size_t most_work) const;
  /// Adds an equation by what is left of it, which must be something.
  void add(Row reduced);
  /// How many motions are left, if no column was set still.
  std::size_t freedom() const { return order_.size() - pivots_.size(); }
  /// Undoes the last `add`.
  void remove_last();
  /// Notes that a column cannot move, which shortens the work near it.
  void set_still(std::uint32_t column) { still_[column] = true; }

 private:
  static constexpr std::uint32_t kFree = UINT32_MAX;
  struct Pivot {
    std::uint32_t column;
    Row rest;  ///< The column's motion is minus the sum of these.
  };

  std::vector<Pivot> pivots_;
  std::vector<std::uint32_t> order_;  ///< By column: into `pivots_`.
  std::vector<bool> still_;
  mutable std::vector<double> sums_;
  mutable std::vector<double> terms_;
};

std::vector<Mobility::Row> rows_of(const numeric::SparseRows& matrix);

/// The largest entry's size.
double strength_of(const Mobility::Row& row);

}  // namespace gcs::graph
