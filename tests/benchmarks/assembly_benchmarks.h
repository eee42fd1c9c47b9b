// How the time to compile a tree of mated bodies grows with its size.
#pragma once

#include <vector>

#include "tests/benchmarks/ratio_reporter.h"

namespace gcs::bench {

/// Registers the benchmarks, and appends the ratios that are worth printing.
void register_assembly_benchmarks(std::vector<Ratio>& ratios);

}  // namespace gcs::bench
