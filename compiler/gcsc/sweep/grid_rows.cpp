#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <cmath>

#include "compiler/gcsc/common/settings.h"
#include "compiler/gcsc/sweep/rows.h"

namespace gcs::gcsc::sweep {
namespace {

struct Axis {
  double from = 0;
  double to = 0;
  std::uint64_t count = 1;

  double at(std::uint64_t index) const {
    if (index == 0) return from;
    if (index + 1 == count || from == to) return to;
    // One division, last, gives 0.3 and not 0.30000000000000004.
    const auto steps = static_cast<double>(count - 1);
    const auto done = static_cast<double>(index);
    const double value = ((from * (steps - done)) + (to * done)) / steps;
    return std::isfinite(value) ? value : std::lerp(from, to, done / steps);
  }
};

class GridRows : public Rows {
 public:
  void add(const Plan& plan, llvm::StringRef text) {
    const auto [name, span] = text.split('=');
    llvm::SmallVector<llvm::StringRef> parts;
    span.split(parts, ':');
    for (llvm::StringRef& part : parts) part = part.trim();
    if (name.trim().empty() || parts.size() != 3 || parts[0].empty() || parts[1].empty())
      throw CallError::usage("'--vary' needs NAME=FROM:TO:COUNT, not " + quote(text));
    const std::size_t param = param_named(plan, name.trim());
    if (std::ranges::count(params_, param) > 0)
      throw CallError::usage(quote(name.trim()) + " is varied twice");
    Axis axis{evaluate(plan, plan.params[param], parts[0]), evaluate(plan, plan.params[param], parts[1])};
    if (parts[2].getAsInteger(10, axis.count) || axis.count == 0) {
      throw CallError::usage("the COUNT in " + quote(text) +
                             " is the number of values, and must be a whole number above 0");
    }
    if (axis.count > UINT64_MAX / count_) throw CallError::usage("'--vary' gives too many rows to count");
    count_ *= axis.count;
    params_.push_back(param);
    axes_.push_back(axis);
  }

  const std::vector<std::size_t>& params() const override { return params_; }
  std::optional<std::uint64_t> count() const override { return count_; }
  bool starts_path(std::uint64_t row) const override {
    const auto inner =
        std::find_if(axes_.rbegin(), axes_.rend(), [](const Axis& axis) { return axis.count > 1; });
    return inner == axes_.rend() || row % inner->count == 0;
  }
  bool next(std::span<double> values) override {
    if (row_ == count_) return false;
    std::uint64_t rest = row_++;
    for (std::size_t i = axes_.size(); i-- > 0; rest /= axes_[i].count)
      values[i] = axes_[i].at(rest % axes_[i].count);
    return true;
  }

 private:
  std::vector<std::size_t> params_;
  std::vector<Axis> axes_;
  std::uint64_t count_ = 1;
  std::uint64_t row_ = 0;
};

}  // namespace

std::unique_ptr<Rows> grid_rows(const Plan& plan, std::span<const std::string_view> axes) {
  auto grid = std::make_unique<GridRows>();
  for (const std::string_view axis : axes) grid->add(plan, axis);
  return grid;
}

}  // namespace gcs::gcsc::sweep
