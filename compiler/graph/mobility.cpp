#include "compiler/graph/mobility.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>

namespace gcs::graph {
namespace {

/// A sum below this fraction of its terms has cancelled.
constexpr double kCancelled = 1e-7;

}  // namespace

std::vector<Mobility::Row> rows_of(const numeric::SparseRows& matrix) {
  std::vector<Mobility::Row> rows(matrix.row_count());
  for (std::uint32_t row = 0; row < matrix.row_count(); ++row) {
    for (std::uint32_t at = matrix.starts[row]; at < matrix.starts[row + 1]; ++at)
      rows[row].push_back({matrix.columns[at], matrix.values[at]});
  }
  return rows;
}

double strength_of(const Mobility::Row& row) {
  double largest = 0;
  for (const Elimination::Entry& entry : row) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

Mobility::Mobility(std::span<const Row> equations, std::size_t columns,
                   std::span<const std::uint32_t> column_rank)
    : order_(columns, kFree), still_(columns), sums_(columns), terms_(columns) {
  numeric::SparseRows jacobian{.column_count = static_cast<std::uint32_t>(columns)};
  for (const Row& row : equations) {
    for (const auto& [column, value] : row) {
      jacobian.columns.push_back(column);
      jacobian.values.push_back(value);
    }
    jacobian.starts.push_back(static_cast<std::uint32_t>(jacobian.columns.size()));
  }
  const Elimination elimination(
      jacobian, {}, column_rank,
      column_rank.empty() ? Elimination::Order::FewestEntries : Elimination::Order::HighestRank);
  for (const auto& [column, entries] : elimination.echelon()) {
    const double divisor = std::ranges::find(entries, column, &Elimination::Entry::index)->value;
    order_[column] = static_cast<std::uint32_t>(pivots_.size());
    Pivot& pivot = pivots_.emplace_back(Pivot{column});
    for (const auto& [index, value] : entries) {
      if (index != column) pivot.rest.push_back({index, value / divisor});
    }
  }
}

std::optional<Mobility::Reduced> Mobility::reduce(const Row& row, std::size_t most_work) const {
  std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> pending;
  llvm::SmallVector<std::uint32_t, 32> touched;
  std::size_t work = 0;
  const auto add_multiple = [&](const Row& entries, double factor) {
    work += entries.size();
    for (const auto& [column, value] : entries) {
      if (still_[column] || factor * value == 0) continue;
      if (terms_[column] == 0) touched.push_back(column);
      if (terms_[column] == 0 && order_[column] != kFree) pending.push(order_[column]);
      sums_[column] += factor * value;
      terms_[column] = std::max(terms_[column], std::abs(factor * value));
    }
  };
  const auto remains = [&](std::uint32_t column) {
    return std::abs(sums_[column]) > kCancelled * std::max(terms_[column], 1e-3);
  };
  for (add_multiple(row, 1); !pending.empty() && work <= most_work;) {
    const Pivot& pivot = pivots_[pending.top()];
    pending.pop();
    if (remains(pivot.column)) add_multiple(pivot.rest, -sums_[pivot.column]);
  }
  Reduced left;
  for (const std::uint32_t column : touched) {
    if (order_[column] == kFree && remains(column)) left.row.push_back({column, sums_[column]});
    left.largest_term = std::max(left.largest_term, terms_[column]);
    sums_[column] = terms_[column] = 0;
  }
  return pending.empty() ? std::optional(std::move(left)) : std::nullopt;
}

void Mobility::add(Row reduced) {
  auto* const largest = std::ranges::max_element(
      reduced, {}, [](const Elimination::Entry& entry) { return std::abs(entry.value); });
  const auto [column, divisor] = *largest;
  reduced.erase(largest);
  for (Elimination::Entry& entry : reduced) entry.value /= divisor;
  order_[column] = static_cast<std::uint32_t>(pivots_.size());
  pivots_.push_back({column, std::move(reduced)});
}

void Mobility::remove_last() {
  order_[pivots_.back().column] = kFree;
  pivots_.pop_back();
}

}  // namespace gcs::graph
