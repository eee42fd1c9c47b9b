#include "tests/benchmarks/solve_benchmarks.h"

#include <array>

#include "tests/benchmarks/compiled_figure.h"
#include "tests/benchmarks/peer.h"

namespace gcs::bench {
namespace {

/// A solver that took another branch anywhere is off by far more.
constexpr double kLargestError = 1e-6;

/// Re-runs change every length by about as much as the peer's sketch is off, and never repeat the last run.
constexpr std::array kScales = {1.02, 0.98, 1.01, 0.99};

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

void register_figure(const std::string& name, const Figure& figure, std::vector<Ratio>& ratios) {
  const std::string prefix = name + '/' + std::to_string(figure.solution.size()) + '/';
  const auto add = [&](const char* what, void (*time)(benchmark::State&, const Figure&)) {
    benchmark::RegisterBenchmark((prefix + what).c_str(), time, figure)->Unit(benchmark::kMicrosecond);
    return prefix + what;
  };
  const std::string peer = add("libslvs", time_peer);
  ratios.push_back({.subject = add("compile", time_compile), .baseline = peer});
  ratios.push_back({.subject = add("rerun", time_rerun), .baseline = peer});
}

}  // namespace

void register_solve_benchmarks(std::vector<Ratio>& ratios) {
  // libslvs refuses 2,048 equations or more.
  register_figure("strip", strip(1000), ratios);
  register_figure("stairs", stairs(1000), ratios);
  register_figure("prisms", prisms(999), ratios);
}

}  // namespace gcs::bench
