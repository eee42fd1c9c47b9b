// Where a sweep's rows come from. Everything here throws a `CallError`.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "compiler/gcsc/common/call_error.h"
#include "compiler/gcsc/common/console.h"
#include "solver/plan.h"

namespace gcs::gcsc::sweep {

class Rows {
 public:
  Rows() = default;
  Rows(const Rows&) = delete;
  Rows& operator=(const Rows&) = delete;
  virtual ~Rows() = default;

  /// Those that each row sets.
  virtual const std::vector<std::size_t>& params() const = 0;
  /// Gives a value for each of them, or false at the end.
  virtual bool next(std::span<double> values) = 0;
  virtual std::optional<std::uint64_t> count() const { return std::nullopt; }
  /// Whether a row does not go on from the one before it.
  virtual bool starts_path(std::uint64_t row) const { return row == 0; }
};

/// Every combination of some `NAME=FROM:TO:COUNT`, of which the last changes fastest.
std::unique_ptr<Rows> grid_rows(const Plan& plan, std::span<const std::string_view> axes);

/// The rows of a CSV file whose header names params.
std::unique_ptr<Rows> table_rows(const Plan& plan, std::string_view path, const Console& console);

}  // namespace gcs::gcsc::sweep
