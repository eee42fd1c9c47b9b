#include "compiler/drawing/dxf.h"
#include "solver/batch.h"
#include "solver/plan_file.h"
#include "tests/fuzz/fuzzer.h"

void gcs::fuzz::feed(const std::string& bytes) {
  const LoadedPlan loaded = load_plan(bytes);
  if (!loaded.plan) return;
  gcsc({"solve", "-", "--json"}, bytes);
  gcsc({"explain", "-"}, bytes);
  Runner runner(*loaded.plan);
  if (runner.run()) drawing::to_dxf(*loaded.plan, runner);
  if (loaded.plan->params.empty()) return;
  runner.set(0, runner.param(0) * 1.01);
  if (!runner.run()) runner.failure();
  std::array<std::optional<Failure>, 1> failures;
  Batch(*loaded.plan, {.params = {0}}).run(std::array{runner.param(0)}, {}, failures);
}
