// Diagnosing: a conflict beside libslvs, and many loose parts beside fewer.
#pragma once

#include <vector>

#include "tests/benchmarks/ratio_reporter.h"

namespace gcs::bench {

/// Registers the benchmarks, and appends the ratios that are worth printing.
void register_check_benchmarks(std::vector<Ratio>& ratios);

}  // namespace gcs::bench
