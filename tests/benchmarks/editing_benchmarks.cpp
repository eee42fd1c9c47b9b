#include "tests/benchmarks/editing_benchmarks.h"

#include <algorithm>
#include <chrono>

#include "tests/benchmarks/figures.h"
#include "tests/lsp/editor.h"

namespace gcs::bench {
namespace {

constexpr int kEdits = 101;

/// Types `key` after a distance, at places all over the file, and deletes it each time. The one
/// iteration's time is the median of the insertions.
void time_edits(benchmark::State& state, const std::string& key, bool breaks_statement) {
  const Figure figure = strip(1000);
  const std::string source = source_of(figure);
  std::vector<std::pair<std::size_t, std::size_t>> line_ends;
  for (std::size_t line = 0, begin = 0; begin < source.size(); ++line) {
    const std::size_t end = source.find('\n', begin);
    if (source.compare(begin, 8, "distance") == 0) line_ends.emplace_back(line, end - begin);
    begin = end + 1;
  }
  test::Editor editor;
  editor.initialize();
  bool right = editor.diagnostics(editor.open(source)).empty();
  while (state.KeepRunning()) {
    std::vector<double> seconds;
    for (std::size_t edit = 0; edit < kEdits; ++edit) {
      const auto [line, column] = line_ends[edit * line_ends.size() / kEdits];
      const test::Json end = test::position(line, column);
      const auto start = std::chrono::steady_clock::now();
      const test::Json diagnostics = editor.diagnostics(editor.replace(test::range(end, end), key));
      seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
      right = right && diagnostics.size() == (breaks_statement ? 1U : 0U);
      editor.diagnostics(editor.replace(test::range(end, test::position(line, column + key.size())), ""));
    }
    std::ranges::sort(seconds);
    state.SetIterationTime(seconds[kEdits / 2]);
  }
  if (!right) state.SkipWithError("the diagnostics are wrong");
}

}  // namespace

void register_editing_benchmarks(std::vector<Ratio>& ratios) {
  const auto add = [&](const char* name, const std::string& key, bool breaks_statement) {
    benchmark::RegisterBenchmark(name, time_edits, key, breaks_statement)
        ->UseManualTime()
        ->Iterations(1)
        ->Unit(benchmark::kMicrosecond);
    ratios.push_back({.subject = name, .baseline = "strip/1000/libslvs"});
  };
  add("strip/1000/edit", " + 0.01", false);
  add("strip/1000/broken-edit", " +", true);
}

}  // namespace gcs::bench
