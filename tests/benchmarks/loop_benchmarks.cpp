#include "tests/benchmarks/loop_benchmarks.h"

#include <string>

#include "compiler/compiler.h"
#include "solver/runner.h"

namespace gcs::bench {
namespace {

constexpr std::size_t kHolesInRow = 100;
constexpr double kPitch = 8;

std::string hole(const std::string& name, const std::string& column, const std::string& row) {
  return "point P" + name + " = (pitch * " + column + ", pitch * " + row + ")\ncircle hole" + name + "(P" +
         name + ") = radius size / 2\n";
}

/// A perforated sheet.
std::string sheet(std::size_t holes, bool looped) {
  std::string text = "param pitch = 8\nparam size = 5\n";
  if (looped) {
    return text + "for j in range(" + std::to_string(holes / kHolesInRow) + ") {\nfor i in range(100) {\n" +
           hole("[i, j]", "i", "j") + "}\n}\n";
  }
  for (std::size_t i = 0; i < holes; ++i)
    text += hole(std::to_string(i), std::to_string(i % kHolesInRow), std::to_string(i / kHolesInRow));
  return text;
}

bool has_every_hole(const Plan& plan, std::size_t holes) {
  Runner runner(plan);
  bool right = plan.entities.size() == 2 * holes && runner.run();
  for (std::size_t i = 0; right && i < holes; ++i) {
    const Shape circle = runner.shape((2 * i) + 1);
    const std::size_t row = i / kHolesInRow;
    right = circle.radius == 2.5 && circle.at[0] == kPitch * static_cast<double>(i % kHolesInRow) &&
            circle.at[1] == kPitch * static_cast<double>(row);
  }
  return right;
}

void time_sheet(benchmark::State& state, std::size_t holes, bool looped) {
  const Source source("sheet.gcs", sheet(holes, looped));
  compiler::Compilation compilation;
  while (state.KeepRunning()) compilation = compiler::compile(source);
  if (!compilation.plan || !has_every_hole(*compilation.plan, holes)) state.SkipWithError("a hole is wrong");
}

std::string add(std::size_t holes, bool looped) {
  std::string name = "holes/" + std::to_string(holes) + (looped ? "/loop" : "/written_out");
  benchmark::RegisterBenchmark(name.c_str(), time_sheet, holes, looped)->Unit(benchmark::kMillisecond);
  return name;
}

}  // namespace

void register_loop_benchmarks(std::vector<Ratio>& ratios) {
  const std::string large = add(10000, true);
  ratios.push_back({.subject = add(10000, false), .baseline = large});
  ratios.push_back({.subject = add(1000, true), .baseline = large});
}

}  // namespace gcs::bench
