#include "lsp/workspace/param_ranges.h"

#include <algorithm>

namespace gcs::lsp::inline workspace {
namespace {

constexpr double kBudget = 2e7;
/// Where runs are dear, a fair share is too small for a search, and each takes more until this is spent.
constexpr double kMostSpent = 10 * kBudget;
/// About the runs that a range takes; with fewer, a search is not worth starting.
constexpr double kFewestRuns = 200;

}  // namespace

std::optional<ParamRange> range_of(const Plan& plan, std::size_t param) {
  if (plan.params[param].count) return std::nullopt;
  Runner runner(plan);
  return find_range(plan, runner, param, {.budget = 2 * kBudget, .precision = 1e-7});
}

ParamRanges slider_ranges(const Plan& plan, Cancellation cancellation) {
  const auto sliders = static_cast<double>(std::ranges::count(plan.params, kNoSlot, &PlanParam::is_set));
  const double share = std::max(kBudget / std::max(sliders, 1.0), kFewestRuns * cost_of_run(plan));
  ParamRanges ranges(plan.params.size());
  Runner runner(plan);
  double left = kMostSpent;
  for (std::size_t param = 0; param < ranges.size() && left > 0.99 * share; ++param) {
    if (plan.params[param].is_set != kNoSlot || plan.params[param].count) continue;
    cancellation.throw_if_requested();
    ranges[param] = find_range(plan, runner, param, {.budget = share, .precision = 1e-3});
    runner.reset(param);
    left -= share;
  }
  return ranges;
}

}  // namespace gcs::lsp::inline workspace
