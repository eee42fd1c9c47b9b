#include "tests/benchmarks/solve_benchmarks.h"

#include <llvm/Support/FileUtilities.h>
#include <llvm/Support/Program.h>

#include <array>
#include <fstream>
#include <nlohmann/json.hpp>

#include "solver/batch.h"
#include "solver/numeric/closed_forms.h"
#include "tests/benchmarks/compiled_figure.h"
#include "tests/benchmarks/peer.h"

namespace gcs::bench {
namespace {

/// A solver that took another branch anywhere is off by far more.
constexpr double kLargestError = 1e-6;

/// Re-runs change every length by about as much as the peer's sketch is off, and never repeat the last run.
constexpr std::array kScales = {1.02, 0.98, 1.01, 0.99};
constexpr std::size_t kRows = 256;

void check_answer(benchmark::State& state, const Figure& figure, double scale,
                  const std::vector<Position>& found) {
  if (error_of(figure, scale, found) > kLargestError) state.SkipWithError("the answer is wrong");
}

void time_peer(benchmark::State& state, const Figure& figure) {
  PeerFigure peer(figure);
  bool solved = true;
  while (state.KeepRunning()) solved = peer.solve() && solved;
  check_answer(state, figure, 1, solved ? peer.positions() : std::vector<Position>());
}

void time_compile(benchmark::State& state, const Figure& figure) {
  const std::string source = source_of(figure);
  std::optional<Plan> plan;
  while (state.KeepRunning()) plan = plan_of(source);
  if (!plan) {
    state.SkipWithError("the figure does not compile");
    return;
  }
  Runner runner(*plan);
  check_answer(state, figure, 1, runner.run() ? positions_of(*plan, runner) : std::vector<Position>());
}

void time_rerun(benchmark::State& state, const Figure& figure) {
  const std::optional<Plan> plan = plan_of(source_of(figure));
  const std::optional<std::size_t> param = plan ? plan->find_param(kScaleParam) : std::nullopt;
  if (!plan || !param) {
    state.SkipWithError("the figure does not compile");
    return;
  }
  Runner runner(*plan);
  double scale = 1;
  bool solved = true;
  for (std::size_t run = 0; state.KeepRunning(); ++run) {
    scale = kScales.at(run % kScales.size());
    runner.set(*param, scale);
    solved = runner.run() && solved;
  }
  check_answer(state, figure, scale, solved ? positions_of(*plan, runner) : std::vector<Position>());
}

/// One iteration is a row. Every coordinate of every row is stored.
void time_batch(benchmark::State& state, const Figure& figure) {
  const std::optional<Plan> plan = plan_of(source_of(figure));
  const std::optional<std::size_t> param = plan ? plan->find_param(kScaleParam) : std::nullopt;
  if (!plan || !param) {
    state.SkipWithError("the figure does not compile");
    return;
  }
  Batch::Options options{.params = {*param}};
  for (const PlanEntity& point : plan->entities)
    options.outputs.insert(options.outputs.end(), point.slots.begin(), point.slots.end());
  Batch batch(*plan, options);
  std::vector<double> scales;
  scales.reserve(kRows);
  for (std::size_t row = 0; row < kRows; ++row)
    scales.push_back(std::lerp(0.98, 1.02, static_cast<double>(row) / (kRows - 1)));
  std::vector<double> columns(kRows * options.outputs.size());
  std::vector<std::optional<Failure>> failures(kRows);
  while (state.KeepRunningBatch(kRows)) batch.run(scales, columns, failures);
  for (std::size_t row = 0; row < kRows; ++row) {
    std::vector<Position> found;
    for (std::size_t at = row; at < columns.size(); at += 2 * kRows)
      found.push_back({columns[at], columns[at + kRows]});
    check_answer(state, figure, scales[row], found);
  }
}

/// From starting the process until it has ended, with its table written to a file.
void time_process(benchmark::State& state, const Figure& figure) {
  llvm::SmallString<128> source;
  llvm::SmallString<128> table;
  if (llvm::sys::fs::createTemporaryFile("figure", "gcs", source) ||
      llvm::sys::fs::createTemporaryFile("figure", "txt", table)) {
    state.SkipWithError("there is no temporary file");
    return;
  }
  const llvm::FileRemover remove_source(source);
  const llvm::FileRemover remove_table(table);
  std::ofstream(source.c_str()) << source_of(figure);
  const auto solve = [&](llvm::ArrayRef<llvm::StringRef> arguments) {
    return llvm::sys::ExecuteAndWait(GCS_GCSC, arguments, llvm::None,
                                     {llvm::None, table.str(), llvm::None}) == 0;
  };
  bool solved = true;
  while (state.KeepRunning()) solved = solve({"gcsc", "solve", source}) && solved;
  std::vector<Position> found;
  if (solved && !llvm::sys::fs::remove(table) && solve({"gcsc", "solve", source, "--json"})) {
    const nlohmann::json entities =
        nlohmann::json::parse(std::ifstream(table.c_str()))["solutions"][0]["entities"];
    for (std::size_t i = 0; i < figure.solution.size(); ++i)
      found.push_back({entities[point_name(i)]["at"][0], entities[point_name(i)]["at"][1]});
  }
  check_answer(state, figure, 1, found);
}

/// The limit for a strip: its circle intersections in a loop, with no plan and no checks.
void time_plain_loop(benchmark::State& state, const Figure& figure) {
  std::vector<Position> points(figure.solution.size());
  double scale = 1;
  for (std::size_t run = 0; state.KeepRunning(); ++run) {
    scale = kScales.at(run % kScales.size());
    points[1].x = scale * figure.ties[1].length;
    for (std::size_t i = 2; i < points.size(); ++i) {
      const auto [x, y, miss] = numeric::intersect<double>(
          {points[i - 1].x, points[i - 1].y, scale * figure.ties[(2 * i) - 2].length},
          {points[i - 2].x, points[i - 2].y, scale * figure.ties[(2 * i) - 1].length}, i % 2 == 0 ? -1 : 1);
      points[i] = {x, y};
    }
    benchmark::DoNotOptimize(points.data());
    benchmark::ClobberMemory();
  }
  check_answer(state, figure, scale, points);
}

void register_figure(const std::string& name, const Figure& figure, std::vector<Ratio>& ratios) {
  const std::string prefix = name + '/' + std::to_string(figure.solution.size()) + '/';
  const auto add = [&](const char* what, void (*time)(benchmark::State&, const Figure&)) {
    benchmark::RegisterBenchmark((prefix + what).c_str(), time, figure)
        ->Unit(benchmark::kMicrosecond)
        ->UseRealTime();
    return prefix + what;
  };
  const std::string peer = add("libslvs", time_peer);
  ratios.push_back({.subject = add("compile", time_compile), .baseline = peer});
  ratios.push_back({.subject = add("process", time_process), .baseline = peer});
  ratios.push_back({.subject = add("rerun", time_rerun), .baseline = peer});
  ratios.push_back({.subject = add("batch", time_batch), .baseline = peer});
  if (name != "strip") return;
  const std::string loop = add("plain-loop", time_plain_loop);
  for (const char* what : {"rerun", "batch"}) ratios.push_back({.subject = prefix + what, .baseline = loop});
}

}  // namespace

void register_solve_benchmarks(std::vector<Ratio>& ratios) {
  // libslvs refuses 2,048 equations or more.
  register_figure("strip", strip(1000), ratios);
  register_figure("stairs", stairs(1000), ratios);
  register_figure("prisms", prisms(999), ratios);
  for (const std::size_t points : {10000, 100000}) {
    const std::string name = "strip/" + std::to_string(points) + "/compile";
    benchmark::RegisterBenchmark(name.c_str(), [points](benchmark::State& state) {
      time_compile(state, strip(points));
    })->Unit(benchmark::kMillisecond);
  }
  ratios.push_back({.subject = "strip/10000/compile", .baseline = "strip/100000/compile"});
}

}  // namespace gcs::bench
