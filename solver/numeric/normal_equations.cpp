#include "solver/numeric/normal_equations.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <numeric>

namespace gcs::numeric {
namespace {

/// Below this many columns, no order saves what finding it costs.
constexpr std::uint32_t kWorthOrdering = 16;

std::vector<std::uint32_t> elimination_positions(const SparseRows& pattern) {
  std::vector<std::uint32_t> positions(pattern.column_count);
  std::iota(positions.begin(), positions.end(), 0);
  if (pattern.column_count < kWorthOrdering) return positions;

  const auto count = static_cast<int>(pattern.column_count);
  std::vector<Eigen::Triplet<float>> neighbours;
  neighbours.reserve(pattern.column_count + pattern.columns.size());
  for (int column = 0; column < count; ++column) neighbours.emplace_back(column, column, 1);
  for (std::uint32_t row = 0; row < pattern.row_count(); ++row) {
    for (std::uint32_t a = pattern.starts[row]; a < pattern.starts[row + 1]; ++a) {
      for (std::uint32_t b = pattern.starts[row]; b < a; ++b) {
        neighbours.emplace_back(pattern.columns[a], pattern.columns[b], 1);
      }
    }
  }
  Eigen::SparseMatrix<float> graph(count, count);
  graph.setFromTriplets(neighbours.begin(), neighbours.end());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(graph, order);
  for (int k = 0; k < count; ++k) positions[order.indices()[k]] = k;
  return positions;
}

}  // namespace

void add_descent(const SparseRows& jacobian, std::span<const double> residuals, std::span<const double> step,
                 std::span<double> descent) {
  for (std::uint32_t row = 0; row < jacobian.row_count(); ++row) {
    double left = residuals[row];
    for (std::uint32_t index = jacobian.starts[row]; index < jacobian.starts[row + 1]; ++index)
      left += jacobian.values[index] * step[jacobian.columns[index]];
    for (std::uint32_t index = jacobian.starts[row]; index < jacobian.starts[row + 1]; ++index)
      descent[jacobian.columns[index]] -= jacobian.values[index] * left;
  }
}

NormalEquations::NormalEquations(const SparseRows& pattern)
    : position_(elimination_positions(pattern)),
      entry_starts_(pattern.column_count + 2),
      entries_(pattern.columns.size()),
      diagonal_(pattern.column_count),
      work_(pattern.column_count) {
  // A counting sort. Each column's start stands one place late, until its entries have moved it to its end.
  for (const std::uint32_t column : pattern.columns) ++entry_starts_[position_[column] + 2];
  std::partial_sum(entry_starts_.begin(), entry_starts_.end(), entry_starts_.begin());
  for (std::uint32_t row = 0; row < pattern.row_count(); ++row) {
    for (std::uint32_t index = pattern.starts[row]; index < pattern.starts[row + 1]; ++index) {
      entries_[entry_starts_[position_[pattern.columns[index]] + 1]++] = {row, index};
    }
  }
  analyse(pattern);
}

// Row k of L has an entry wherever the elimination tree leads from an entry in row k of J'J.
void NormalEquations::analyse(const SparseRows& pattern) {
  const std::uint32_t count = pattern.column_count;
  std::vector<std::uint32_t> parent(count, UINT32_MAX);
  std::vector<std::uint32_t> seen_by(count, UINT32_MAX);
  column_starts_.assign(count + 1, 0);
  links_.reserve(entries_.size());
  row_starts_.reserve(count + 1);
  row_starts_.push_back(0);
  for (std::uint32_t k = 0; k < count; ++k) {
    for (const Entry& entry : entries_of_column(k)) {
      for (std::uint32_t index = pattern.starts[entry.row]; index < pattern.starts[entry.row + 1]; ++index) {
        for (std::uint32_t i = position_[pattern.columns[index]]; i < k && seen_by[i] != k; i = parent[i]) {
          seen_by[i] = k;
          parent[i] = std::min(parent[i], k);
          links_.push_back({.column = i, .index = column_starts_[i + 1]++});
        }
      }
    }
    std::ranges::sort(links_.begin() + row_starts_.back(), links_.end(), {}, &Link::column);
    row_starts_.push_back(static_cast<std::uint32_t>(links_.size()));
  }
  std::partial_sum(column_starts_.begin(), column_starts_.end(), column_starts_.begin());
  rows_.resize(links_.size());
  lower_.resize(links_.size());
  for (std::uint32_t k = 0; k < count; ++k) {
    for (std::uint32_t link = row_starts_[k]; link < row_starts_[k + 1]; ++link) {
      links_[link].index += column_starts_[links_[link].column];
      rows_[links_[link].index] = k;
    }
  }
}

void NormalEquations::factorize(const SparseRows& jacobian, double damping) {
  std::ranges::fill(work_, 0.0);
  for (std::uint32_t k = 0; k < diagonal_.size(); ++k) {
    for (const auto& [row, own] : entries_of_column(k)) {
      for (std::uint32_t index = jacobian.starts[row]; index < jacobian.starts[row + 1]; ++index) {
        const std::uint32_t i = position_[jacobian.columns[index]];
        if (i <= k) work_[i] += jacobian.values[own] * jacobian.values[index];
      }
    }
    const double least = std::max(damping, 1e-15 * work_[k]);
    double pivot = work_[k] + damping;
    work_[k] = 0;
    for (std::uint32_t link = row_starts_[k]; link < row_starts_[k + 1]; ++link) {
      const auto [i, own] = links_[link];
      const double value = work_[i];
      work_[i] = 0;
      for (std::uint32_t index = column_starts_[i]; index < own; ++index) {
        work_[rows_[index]] -= lower_[index] * value;
      }
      lower_[own] = value / diagonal_[i];
      pivot -= lower_[own] * value;
    }
    // Only rounding can take a pivot below the damping.
    diagonal_[k] = std::max(pivot, least);
  }
}

void NormalEquations::solve(std::span<double> b) {
  const std::size_t count = diagonal_.size();
  for (std::size_t column = 0; column < count; ++column) work_[position_[column]] = b[column];
  for (std::size_t k = 0; k < count; ++k) {
    for (std::uint32_t index = column_starts_[k]; index < column_starts_[k + 1]; ++index) {
      work_[rows_[index]] -= lower_[index] * work_[k];
    }
  }
  for (std::size_t k = count; k-- > 0;) {
    work_[k] /= diagonal_[k];
    for (std::uint32_t index = column_starts_[k]; index < column_starts_[k + 1]; ++index) {
      work_[k] -= lower_[index] * work_[rows_[index]];
    }
  }
  for (std::size_t column = 0; column < count; ++column) b[column] = work_[position_[column]];
}

}  // namespace gcs::numeric
