// The time from an edit to its diagnostics, through the real gcs-lsp.
#pragma once

#include <vector>

#include "tests/benchmarks/ratio_reporter.h"

namespace gcs::bench {

void register_editing_benchmarks(std::vector<Ratio>& ratios);

}  // namespace gcs::bench
