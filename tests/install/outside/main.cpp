// Reads the plan of a triangle from standard input, and uses each part of the runtime on it.
#include <array>
#include <iostream>
#include <sstream>

#include "solver/batch.h"
#include "solver/plan_file.h"
#include "solver/range.h"
#include "solver/runner.h"

namespace {

void use(const gcs::Plan& plan, std::size_t side, std::size_t apex) {
  gcs::Runner runner(plan);
  runner.set(side, 13);
  if (runner.run()) std::cout << runner.shape(apex).at[1] << '\n';

  std::array<double, 2> heights{};
  std::array<std::optional<gcs::Failure>, 2> failures;
  gcs::Batch(plan, {.params = {side}, .outputs = {plan.entities[apex].slots[1]}, .threads = 2})
      .run(std::array{13.0, 1.0}, heights, failures);
  std::cout << heights[0] << ' ' << failures[1].has_value() << '\n';
}

}  // namespace

int main() {
  std::ostringstream text;
  text << std::cin.rdbuf();
  const gcs::LoadedPlan loaded = gcs::load_plan(text.str());
  if (!loaded.plan) return 1;
  const auto side = loaded.plan->find_param("side");
  const auto apex = loaded.plan->find_entity("C");
  if (!side || !apex) return 1;
  use(*loaded.plan, *side, *apex);
  return 0;
}
