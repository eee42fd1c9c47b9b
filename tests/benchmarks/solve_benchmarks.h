// Compiling and re-running the standard figures, beside one libslvs solve of each.
#pragma once

#include <vector>

#include "tests/benchmarks/ratio_reporter.h"

namespace gcs::bench {

/// Registers the benchmarks, and appends the ratios that are worth printing.
void register_solve_benchmarks(std::vector<Ratio>& ratios);

}  // namespace gcs::bench
