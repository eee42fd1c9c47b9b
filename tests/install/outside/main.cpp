// Reads the plan of a triangle from standard input, and uses each part of the runtime on it.
#include <array>
#include <iostream>
#include <sstream>

// The test of the installed package builds it with the headers named in each way, and in both.
#ifdef GCS_QUOTED_HEADERS
#include "solver/batch.h"
#include "solver/instruction.h"
#include "solver/plan.h"
#include "solver/plan_file.h"
#include "solver/range.h"
#include "solver/runner.h"
#endif

#ifndef GCS_NO_PREFIXED_HEADERS
#include <gcs/solver/batch.h>
#include <gcs/solver/instruction.h>
#include <gcs/solver/plan.h>
#include <gcs/solver/plan_file.h>
#include <gcs/solver/range.h>
#include <gcs/solver/runner.h>
#endif

// Programs do this, and so the public headers must not declare the runtime's own namespaces: `run`, `format`
// and `numeric` below would be ambiguous.
using namespace gcs;

namespace {

std::ostream& format(double value) { return std::cout << value; }

void run(const Plan& plan, std::size_t side, std::size_t apex) {
  Runner runner(plan);
  runner.set(side, 13);
  if (runner.run()) format(runner.shape(apex).at[1]) << '\n';
  if (const std::optional<ParamRange> range = find_range(plan, runner, side))
    format(range->min.value) << '\n';

  std::array<double, 2> heights{};
  std::array<std::optional<Failure>, 2> failures;
  Batch(plan, {.params = {side}, .outputs = {plan.entities[apex].slots[1]}, .threads = 2})
      .run(std::array{13.0, 1.0}, heights, failures);
  format(heights[0]) << ' ' << failures[1].has_value() << '\n';
}

bool numeric(const Plan& plan) { return plan.summary().numeric_steps > 0; }

}  // namespace

int main() {
  std::ostringstream text;
  text << std::cin.rdbuf();
  const LoadedPlan loaded = load_plan(text.str());
  if (!loaded.plan || numeric(*loaded.plan)) return 1;
  const auto side = loaded.plan->find_param("side");
  const auto apex = loaded.plan->find_entity("C");
  if (!side || !apex) return 1;
  run(*loaded.plan, *side, *apex);
  return 0;
}
