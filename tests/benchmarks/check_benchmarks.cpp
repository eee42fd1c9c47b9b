#include "tests/benchmarks/check_benchmarks.h"

#include <cmath>

#include "tests/benchmarks/compiled_figure.h"
#include "tests/benchmarks/peer.h"
#include "tests/random.h"

namespace gcs::bench {
namespace {

// The peer is timed whatever it names, and the table shows how many that is.
void time_peer_conflict(benchmark::State& state, std::size_t points) {
  Figure figure = strip(points);
  plant_conflict(figure);
  PeerFigure peer(figure);
  std::vector<std::size_t> named;
  while (state.KeepRunning()) named = peer.failed_ties();
  state.SetLabel("names " + std::to_string(named.size()));
  if (named.empty()) state.SkipWithError("no conflict is found");
}

void time_conflict(benchmark::State& state, std::size_t points) {
  Figure figure = strip(points);
  const std::vector<std::size_t> group = plant_conflict(figure);
  const std::string source = source_of(figure);
  std::vector<std::size_t> named;
  while (state.KeepRunning()) named = conflicting_ties(check(source));
  state.SetLabel("names " + std::to_string(named.size()));
  if (named != group) state.SkipWithError("the group is wrong");
}

void time_rectangles(benchmark::State& state, std::size_t count) {
  const std::string source = loose_rectangles(count);
  bool right = true;
  while (state.KeepRunning()) {
    const compiler::Compilation checked = check(source);
    right = right && checked.loose_parts.size() == count && checked.dof == static_cast<int>(3 * count);
  }
  if (!right) state.SkipWithError("the freedom is wrong");
}

// The strip has lost a seeded third of its distances.
void time_completion(benchmark::State& state, std::size_t points) {
  Figure figure = strip(points);
  test::Random random(1);
  std::erase_if(figure.ties,
                [&](const Tie& tie) { return tie.kind == Tie::Kind::Distance && random.chance(1.0 / 3); });
  const Source source("figure.gcs", source_of(figure));
  bool right = true;
  while (state.KeepRunning()) {
    const compiler::Compilation compiled = compiler::compile(
        source, {.wants_plan = false, .wants_fixes = false, .completion = completion::CompletionOptions{}});
    right = right && compiled.dof > 0 && compiled.completion && compiled.completion->dof == 0;
  }
  if (!right) state.SkipWithError("the figure is not finished");
}

void time_finished_strip(benchmark::State& state, std::size_t points) {
  const Source source("figure.gcs", source_of(strip(points)));
  bool right = true;
  while (state.KeepRunning())
    right = right && compiler::compile(source, {.wants_fixes = false}).plan.has_value();
  if (!right) state.SkipWithError("there is no plan");
}

// From the text to the figure, with the diagnostics, as `gcsc solve` goes.
template <bool kBraced>
void time_mesh(benchmark::State& state, std::size_t points) {
  const auto side = static_cast<std::size_t>(std::lround(std::sqrt(points)));
  const Figure figure = mesh(side, kBraced);
  const Source source("figure.gcs", source_of(figure));
  bool right = true;
  while (state.KeepRunning()) {
    const compiler::Compilation compiled = compiler::compile(source, {.wants_fixes = false});
    Runner runner(compiled.plan.value());
    std::size_t surplus = 0;
    for (const Diagnostic& diagnostic : compiled.diagnostics)
      surplus += diagnostic.code == Code::Redundant ? diagnostic.count : 0;
    right = right && runner.run() &&
            (kBraced ? surplus == (side - 2) * (side - 2) &&
                           error_of(figure, 1, positions_of(*compiled.plan, runner)) < 1e-6
                     : compiled.dof == static_cast<int>((2 * side) - 3));
  }
  if (!right) state.SkipWithError("the answer is wrong");
}

std::string add(const std::string& figure, std::size_t size, const std::string& what,
                void (*time)(benchmark::State&, std::size_t)) {
  std::string name = figure + '/' + std::to_string(size) + '/' + what;
  benchmark::RegisterBenchmark(name.c_str(), time, size)->Unit(benchmark::kMillisecond);
  return name;
}

}  // namespace

void register_check_benchmarks(std::vector<Ratio>& ratios) {
  ratios.push_back({.subject = add("conflict", 500, "check", time_conflict),
                    .baseline = add("conflict", 500, "libslvs", time_peer_conflict)});
  ratios.push_back({.subject = add("rectangles", 1000, "check", time_rectangles),
                    .baseline = add("rectangles", 10000, "check", time_rectangles)});
  const std::string braced = add("braced_mesh", 1024, "solve", time_mesh<true>);
  ratios.push_back({.subject = add("braced_mesh", 100, "solve", time_mesh<true>), .baseline = braced});
  ratios.push_back({.subject = add("open_mesh", 1024, "solve", time_mesh<false>), .baseline = braced});
  const std::string completed = add("loose_strip", 1000, "complete", time_completion);
  ratios.push_back(
      {.subject = completed, .baseline = add("loose_strip", 10000, "complete", time_completion)});
  ratios.push_back(
      {.subject = add("loose_strip", 1000, "compile_finished", time_finished_strip), .baseline = completed});
}

}  // namespace gcs::bench
