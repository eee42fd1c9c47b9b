// A generated figure on this project's side of a comparison.
#pragma once

#include <optional>
#include <vector>

#include "compiler/compiler.h"
#include "solver/runner.h"
#include "tests/benchmarks/figures.h"

namespace gcs::bench {

/// From the text to the plan, or nothing if the compiler reports an error.
std::optional<Plan> plan_of(const std::string& source);

/// The points of a figure, in its order.
std::vector<Position> positions_of(const Plan& plan, const Runner& solved);

/// What `gcsc check` does, but for the printing.
compiler::Compilation check(const std::string& source);

/// The ties that a figure's diagnostic names, in order; none unless it has just one, and that is a conflict.
std::vector<std::size_t> conflicting_ties(const compiler::Compilation& checked);

}  // namespace gcs::bench
