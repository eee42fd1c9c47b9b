#include "tests/benchmarks/editing_benchmarks.h"

#include <algorithm>
#include <chrono>

#include <cmath>
#include "tests/benchmarks/figures.h"
#include "tests/lsp/editor.h"
#include "tests/random.h"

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

/// A point in the middle of a strip that lacks a third of its distances is dragged round a circle of two
/// edges' radius. A move's time goes from the request to the whole figure's JSON.
void time_drag(benchmark::State& state) {
  Figure figure = strip(1000);
  test::Random random(1);
  std::erase_if(figure.ties,
                [&](const Tie& tie) { return tie.kind == Tie::Kind::Distance && random.chance(1.0 / 3); });
  test::Editor editor;
  editor.initialize();
  editor.diagnostics(editor.open(source_of(figure)));
  const auto held_in = [](const test::Json& answer) { return answer.at("result").at("entities").at(500); };
  const test::Json held = held_in(editor.response(editor.post("gcs/figure", test::Json::object())));
  bool right = true;
  while (state.KeepRunning()) {
    std::vector<double> seconds;
    for (int move = 0; move < kEdits; ++move) {
      const double x = held.at("at")[0].get<double>() + (20 * std::sin(move / 16.0));
      const double y = held.at("at")[1].get<double>() + (20 * (1 - std::cos(move / 16.0)));
      const auto start = std::chrono::steady_clock::now();
      editor.post("gcs/figure",
                  {{"move", {{"point", held.at("name")}, {"to", {x, y}}, {"resolution", 0.01}}}});
      const std::size_t length = std::stoul(editor.server().read_line().substr(std::size("Content-Length:")));
      editor.server().read_line();
      const std::string answer = editor.server().read(length);
      seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
      const test::Json at = held_in(test::json(answer)).at("at");
      right = right && std::hypot(at[0].get<double>() - x, at[1].get<double>() - y) < 0.02;
    }
    std::ranges::sort(seconds);
    state.SetIterationTime(seconds[kEdits / 2]);
  }
  if (!right) state.SkipWithError("the point does not follow");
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
  benchmark::RegisterBenchmark("strip/1000/drag", time_drag)
      ->UseManualTime()
      ->Iterations(1)
      ->Unit(benchmark::kMicrosecond);
  ratios.push_back({.subject = "strip/1000/drag", .baseline = "strip/1000/libslvs"});
}

}  // namespace gcs::bench
