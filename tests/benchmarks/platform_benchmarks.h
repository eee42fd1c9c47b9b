// Listing the 40 poses of Dietmaier's platform, beside PHCpack's black-box solver.
#pragma once

#include <vector>

#include "tests/benchmarks/ratio_reporter.h"

namespace gcs::bench {

/// Registers the benchmarks, and appends the ratios that are worth printing. PHCpack's are left out unless
/// its program `phc` is on the path.
void register_platform_benchmarks(std::vector<Ratio>& ratios);

}  // namespace gcs::bench
