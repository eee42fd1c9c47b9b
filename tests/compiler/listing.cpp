#include "tests/compiler/listing.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "compiler/compiler.h"

namespace gcs::test {

Listing list(const std::string& text, const compiler::SolutionOptions& options) {
  compiler::Compilation compilation = compiler::compile({"figure.gcs", text});
  Listing listing;
  if (!compilation.plan) {
    ADD_FAILURE() << "it does not compile: " << compilation.diagnostics.at(0).message;
    return listing;
  }
  listing.is_numeric = std::ranges::count(compilation.plan->steps, StepClass::Numeric, &Step::step_class) > 0;
  Runner runner(*compilation.plan);
  const auto take = [&](const Plan& plan, const Runner& solved) {
    Places& places = listing.solutions.emplace_back();
    for (std::size_t i = 0; i < plan.entities.size(); ++i) {
      const Shape shape = solved.shape(i);
      if (shape.kind == ShapeKind::Point) places.push_back({shape.at[0], shape.at[1], shape.at[2]});
    }
    return true;
  };
  const bool solved = runner.run();
  listing.complete = compiler::for_each_solution(std::move(compilation.model), runner, solved, take, options);
  return listing;
}

}  // namespace gcs::test
