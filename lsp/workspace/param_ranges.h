// The params' ranges, with the file's values for the others, within budgets that keep a request quick.
#pragma once

#include <optional>
#include <vector>

#include "compiler/support/cancellation.h"
#include "solver/range.h"

namespace gcs::lsp::inline workspace {

/// By param. One that the budget did not reach has none.
using ParamRanges = std::vector<std::optional<ParamRange>>;

std::optional<ParamRange> range_of(const Plan& plan, std::size_t param);

/// For the params that have sliders, which share one budget.
ParamRanges slider_ranges(const Plan& plan, Cancellation cancellation);

}  // namespace gcs::lsp::inline workspace
