// Google Benchmark's table, followed by ratios between its rows.
#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <utility>
#include <vector>

namespace gcs::bench {

/// How many times as fast the benchmark `subject` is as the benchmark `baseline`.
struct Ratio {
  std::string subject;
  std::string baseline;
};

class RatioReporter : public benchmark::ConsoleReporter {
 public:
  explicit RatioReporter(std::vector<Ratio> ratios) : ConsoleReporter(OO_None), ratios_(std::move(ratios)) {}

  void ReportRuns(const std::vector<Run>& runs) override;
  /// Prints each ratio whose two benchmarks ran, from the medians of their repetitions.
  void Finalize() override;

  bool any_failed() const { return any_failed_; }

 private:
  std::vector<Ratio> ratios_;
  std::map<std::string, double> seconds_;
  bool any_failed_ = false;
};

}  // namespace gcs::bench
