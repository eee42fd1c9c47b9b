#include "tests/benchmarks/assembly_benchmarks.h"

#include <string>

#include "tests/benchmarks/assembly.h"

namespace gcs::bench {
namespace {

void time_assembly(benchmark::State& state, std::size_t bodies, bool hinged) {
  const Assembly assembly(bodies, hinged);
  compiler::Compilation compilation;
  while (state.KeepRunning()) compilation = compiler::compile(assembly.source());
  const std::string fault(assembly.fault_of(compilation));
  if (!fault.empty()) state.SkipWithError(fault.c_str());
}

std::string add(std::size_t bodies, bool hinged) {
  std::string name = (hinged ? "hinged_tree/" : "keyed_tree/") + std::to_string(bodies) + "/compile";
  benchmark::RegisterBenchmark(name.c_str(), time_assembly, bodies, hinged)->Unit(benchmark::kMillisecond);
  return name;
}

}  // namespace

void register_assembly_benchmarks(std::vector<Ratio>& ratios) {
  for (const bool hinged : {false, true})
    ratios.push_back({.subject = add(1000, hinged), .baseline = add(10000, hinged)});
}

}  // namespace gcs::bench
