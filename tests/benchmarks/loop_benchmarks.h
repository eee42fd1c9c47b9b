// What a loop costs beside the same statements written out.
#pragma once

#include <vector>

#include "tests/benchmarks/ratio_reporter.h"

namespace gcs::bench {

/// Registers the benchmarks, and appends the ratios that are worth printing.
void register_loop_benchmarks(std::vector<Ratio>& ratios);

}  // namespace gcs::bench
