#include "tests/benchmarks/ratio_reporter.h"

#include <iomanip>
#include <ostream>

namespace gcs::bench {
namespace {

/// Google Benchmark 1.8 renamed the field.
bool failed(const auto& run) {
  if constexpr (requires { run.skipped; }) {
    return static_cast<bool>(run.skipped);
  } else {
    return run.error_occurred;
  }
}

}  // namespace

void RatioReporter::ReportRuns(const std::vector<Run>& runs) {
  ConsoleReporter::ReportRuns(runs);
  for (const Run& run : runs) {
    if (failed(run)) {
      any_failed_ = true;
    } else if (run.run_type == Run::RT_Iteration || run.aggregate_name == "median") {
      // Aggregates are reported after the repetitions, so a median replaces them.
      seconds_[run.run_name.function_name] =
          run.GetAdjustedRealTime() / benchmark::GetTimeUnitMultiplier(run.time_unit);
    }
  }
}

void RatioReporter::Finalize() {
  std::ostream& out = GetOutputStream();
  out << '\n' << std::fixed << std::setprecision(1);
  for (const Ratio& ratio : ratios_) {
    const auto subject = seconds_.find(ratio.subject);
    const auto baseline = seconds_.find(ratio.baseline);
    if (subject == seconds_.end() || baseline == seconds_.end()) continue;
    out << std::left << std::setw(24) << ratio.subject << std::right << std::setw(10)
        << baseline->second / subject->second << " times as fast as " << ratio.baseline << '\n';
  }
}

}  // namespace gcs::bench
