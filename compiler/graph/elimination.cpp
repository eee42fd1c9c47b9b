#include "compiler/graph/elimination.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <queue>
#include <tuple>

#include "compiler/support/lists.h"

namespace gcs::graph {
namespace {

/// Rows start with a largest entry of 1. A column waits until the first of these that it reaches, so that a
/// small pivot is taken only when it is the largest that is left. Below the last, a column is zero.
constexpr std::array kPivotSizes{0.2, 2e-2, 1e-3, 1e-5, 3e-7};
constexpr double kRounding = 1e-12;
/// A pivot is at least this fraction of the largest entry in its column.
constexpr double kThreshold = 0.25;
/// A weight in a dependency or a motion below this fraction of its terms has cancelled.
constexpr double kCancelled = 1e-8;

double value_at(std::span<const Elimination::Entry> entries, std::uint32_t index) {
  const auto found = std::ranges::lower_bound(entries, index, {}, &Elimination::Entry::index);
  return found != entries.end() && found->index == index ? found->value : 0;
}

/// A sum that knows whether it has cancelled.
struct Sum {
  double total = 0;
  double largest = 0;

  void add(double term) {
    total += term;
    largest = std::max(largest, std::abs(term));
  }
  bool vanishes() const { return std::abs(total) <= kCancelled * largest; }
};

}  // namespace

class Elimination::Pivoting {
 public:
  Pivoting(Elimination& result, std::uint32_t columns, std::span<const std::uint32_t> row_rank,
           std::span<const std::uint32_t> column_rank, Order order)
      : result_(result),
        rows_(result.rows_),
        row_rank_(row_rank),
        column_rank_(column_rank),
        order_(order),
        columns_(columns) {}

  void run();

 private:
  struct Column {
    llvm::SmallVector<std::uint32_t, 4> rows;  ///< May list rows that no longer have it.
    std::uint32_t count = 0;
    std::uint32_t patience = 0;  ///< Into `kPivotSizes`.
    bool done = false;
  };
  using Key = std::tuple<std::uint32_t, std::uint32_t, std::uint32_t, std::uint32_t>;

  Key key(std::uint32_t column) const {
    return {columns_[column].patience, order_ == Order::FewestEntries ? columns_[column].count : 0,
            ~(column_rank_.empty() ? column : column_rank_[column]), column};
  }
  void touch(std::uint32_t column) {
    columns_[column].patience = 0;
    queue_.push(key(column));
  }
  /// The largest entry of the column, whose list it also tidies.
  double largest_in(std::uint32_t column);
  std::uint32_t choose_row(std::uint32_t column, double largest) const;
  std::uint32_t choose_column(std::uint32_t row, std::uint32_t column);
  void subtract(std::uint32_t target, std::uint32_t source, double factor);
  void eliminate(std::uint32_t row, std::uint32_t column);

  Elimination& result_;
  std::vector<Row>& rows_;
  std::span<const std::uint32_t> row_rank_;
  std::span<const std::uint32_t> column_rank_;
  Order order_;
  std::vector<Column> columns_;
  std::priority_queue<Key, std::vector<Key>, std::greater<>> queue_;
  std::uint32_t pivot_count_ = 0;
};

double Elimination::Pivoting::largest_in(std::uint32_t column) {
  auto& rows = columns_[column].rows;
  sort_unique(rows);
  llvm::erase_if(rows, [&](std::uint32_t row) {
    return rows_[row].order != UINT32_MAX || value_at(rows_[row].entries, column) == 0;
  });
  double largest = 0;
  for (const std::uint32_t row : rows)
    largest = std::max(largest, std::abs(value_at(rows_[row].entries, column)));
  return largest;
}

std::uint32_t Elimination::Pivoting::choose_row(std::uint32_t column, double largest) const {
  const auto cost = [&](std::uint32_t row) {
    const bool small = std::abs(value_at(rows_[row].entries, column)) < kThreshold * largest;
    return std::tuple(small, row_rank_.empty() ? 0 : row_rank_[row], rows_[row].entries.size(), row);
  };
  return std::ranges::min(columns_[column].rows, {}, cost);
}

// Where the row is all that ties some columns, the one that it ties best is solved for and the others stay
// free.
std::uint32_t Elimination::Pivoting::choose_column(std::uint32_t row, std::uint32_t column) {
  if (columns_[column].count > 1) return column;
  double best = 1.5 * std::abs(value_at(rows_[row].entries, column));
  for (const Entry& entry : rows_[row].entries) {
    const bool in_turn = order_ == Order::FewestEntries || column_rank_[entry.index] == column_rank_[column];
    if (!in_turn || columns_[entry.index].count > 1 || std::abs(entry.value) <= best) continue;
    best = std::abs(entry.value);
    column = entry.index;
  }
  largest_in(column);
  return column;
}

void Elimination::Pivoting::subtract(std::uint32_t target, std::uint32_t source, double factor) {
  const auto& own = rows_[target].entries;
  llvm::SmallVector<Entry, 4> merged;
  const Entry* next = own.begin();
  for (const Entry& entry : rows_[source].entries) {
    for (; next != own.end() && next->index < entry.index; ++next) merged.push_back(*next);
    const bool had = next != own.end() && next->index == entry.index;
    const double value = (had ? next++->value : 0) - (factor * entry.value);
    const bool has = entry.index != rows_[source].pivot && std::abs(value) > kRounding;
    if (has) merged.push_back({entry.index, value});
    if (has && !had) columns_[entry.index].rows.push_back(target);
    columns_[entry.index].count += static_cast<int>(has) - static_cast<int>(had);
  }
  merged.append(next, own.end());
  rows_[target].entries = std::move(merged);
  rows_[target].subtracted.push_back({source, factor});
}

void Elimination::Pivoting::eliminate(std::uint32_t row, std::uint32_t column) {
  rows_[row].pivot = column;
  rows_[row].order = pivot_count_++;
  columns_[column].done = true;
  const double pivot = value_at(rows_[row].entries, column);
  for (const std::uint32_t other : columns_[column].rows) {
    if (other != row) subtract(other, row, value_at(rows_[other].entries, column) / pivot);
  }
  for (const Entry& entry : rows_[row].entries) {
    if (entry.index == column) continue;
    result_.pivot_rows_with_[entry.index].push_back(row);
    --columns_[entry.index].count;
    touch(entry.index);
  }
}

void Elimination::Pivoting::run() {
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    for (const Entry& entry : rows_[row].entries) {
      columns_[entry.index].rows.push_back(row);
      ++columns_[entry.index].count;
    }
  }
  for (std::uint32_t column = 0; column < columns_.size(); ++column) touch(column);
  while (!queue_.empty()) {
    const Key top = queue_.top();
    queue_.pop();
    const std::uint32_t column = std::get<3>(top);
    Column& state = columns_[column];
    if (state.done || top != key(column)) continue;
    const double largest = largest_in(column);
    if (largest >= kPivotSizes[state.patience]) {
      const std::uint32_t row = choose_row(column, largest);
      eliminate(row, choose_column(row, column));
    } else if (largest >= kPivotSizes.back()) {
      ++state.patience;
      queue_.push(key(column));
    }
  }
  for (std::uint32_t column = 0; column < columns_.size(); ++column) {
    if (!columns_[column].done) result_.free_columns_.push_back(column);
  }
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    if (rows_[row].order == UINT32_MAX) result_.dependent_rows_.push_back(row);
  }
}

Elimination::Elimination(const numeric::SparseRows& matrix, std::span<const std::uint32_t> row_rank,
                         std::span<const std::uint32_t> column_rank, Order order)
    : rows_(matrix.row_count()), pivot_rows_with_(matrix.column_count) {
  for (std::uint32_t row = 0; row < matrix.row_count(); ++row) {
    // A row that is all rounding must not be scaled up into an equation.
    double largest = 1e-4;
    for (std::uint32_t at = matrix.starts[row]; at < matrix.starts[row + 1]; ++at) {
      largest = std::max(largest, std::abs(matrix.values[at]));
    }
    for (std::uint32_t at = matrix.starts[row]; at < matrix.starts[row + 1]; ++at) {
      const double value = matrix.values[at] / largest;
      if (std::abs(value) > kRounding) rows_[row].entries.push_back({matrix.columns[at], value});
    }
    std::ranges::sort(rows_[row].entries, {}, &Entry::index);
  }
  Pivoting(*this, matrix.column_count, row_rank, column_rank, order).run();
}

std::vector<Elimination::Echelon> Elimination::echelon() const {
  std::vector<Echelon> echelon(rows_.size() - dependent_rows_.size());
  for (const Row& row : rows_) {
    if (row.order != UINT32_MAX) echelon[row.order] = {row.pivot, row.entries};
  }
  return echelon;
}

// A reduced row is the original less multiples of earlier reduced rows. Expanding the latest first visits
// each once, and only those whose weight does not cancel.
std::vector<Elimination::Entry> Elimination::dependency(std::uint32_t row) const {
  std::map<std::pair<std::uint32_t, std::uint32_t>, Sum, std::greater<>> pending;
  pending[{UINT32_MAX, row}].add(1);
  std::vector<Entry> weights;
  while (!pending.empty()) {
    const auto node = pending.extract(pending.begin());
    const Sum& weight = node.mapped();
    if (weight.vanishes()) continue;
    weights.push_back({node.key().second, weight.total});
    for (const auto& [source, factor] : rows_[node.key().second].subtracted) {
      pending[{rows_[source].order, source}].add(-factor * weight.total);
    }
  }
  return weights;
}

std::vector<Elimination::Entry> Elimination::motion(std::span<const Entry> free) const {
  std::map<std::pair<std::uint32_t, std::uint32_t>, Sum, std::greater<>> pending;
  std::vector<Entry> values;
  const auto move = [&](std::uint32_t column, double value) {
    values.push_back({column, value});
    for (const std::uint32_t row : pivot_rows_with_[column]) {
      pending[{rows_[row].order, row}].add(value * value_at(rows_[row].entries, column));
    }
  };
  for (const Entry& entry : free) move(entry.index, entry.value);
  while (!pending.empty()) {
    const auto node = pending.extract(pending.begin());
    const Row& row = rows_[node.key().second];
    if (!node.mapped().vanishes()) move(row.pivot, -node.mapped().total / value_at(row.entries, row.pivot));
  }
  return values;
}

}  // namespace gcs::graph
