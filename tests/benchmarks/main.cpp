// Exits with 1 if any solver gave a wrong answer.
#include <benchmark/benchmark.h>

#include <utility>
#include <vector>

#include "compiler/support/heap.h"
#include "tests/benchmarks/assembly_benchmarks.h"
#include "tests/benchmarks/check_benchmarks.h"
#include "tests/benchmarks/editing_benchmarks.h"
#include "tests/benchmarks/loop_benchmarks.h"
#include "tests/benchmarks/platform_benchmarks.h"
#include "tests/benchmarks/ratio_reporter.h"
#include "tests/benchmarks/solve_benchmarks.h"

int main(int argc, char** argv) {
  gcs::prefer_huge_pages();  // As gcsc does.
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::AddCustomContext("libslvs", GCS_PEER_LIBRARY);

  std::vector<gcs::bench::Ratio> ratios;
  gcs::bench::register_solve_benchmarks(ratios);
  gcs::bench::register_check_benchmarks(ratios);
  gcs::bench::register_assembly_benchmarks(ratios);
  gcs::bench::register_loop_benchmarks(ratios);
  gcs::bench::register_editing_benchmarks(ratios);
  gcs::bench::register_platform_benchmarks(ratios);
  gcs::bench::RatioReporter reporter(std::move(ratios));
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::Shutdown();
  return reporter.any_failed() ? 1 : 0;
}
