#include "tests/benchmarks/assembly.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "compiler/drawing/vec3.h"
#include "tests/compiler/spatial_generator.h"

namespace gcs::bench {
namespace {

constexpr std::size_t kHingesEvery = 5;
/// A joint is about 30 from its bodies, so a part that is put on the wrong way round is off by far more.
constexpr double kLargestError = 1e-4;
/// A free hinge stays near the sketch, whose error adds up along a branch.
constexpr double kLargestDrift = 10;

test::Figure tree_of(std::size_t bodies, bool hinged) {
  test::Random random(1);
  return test::mated_tree(bodies, hinged ? kHingesEvery : 0, random);
}

/// The farthest that a body lies from its known place.
double error_of(const test::Figure& figure, const Plan& plan, const Runner& solved) {
  std::unordered_map<std::string_view, std::size_t> indices;
  for (std::size_t i = 0; i < plan.entities.size(); ++i) indices.emplace(plan.entities[i].name, i);
  double worst = 0;
  for (const test::FigureEntity& entity : figure.entities) {
    if (entity.kind != ShapeKind::Body) continue;
    worst = std::max(worst,
                     norm(drawing::spatial(solved.shape(indices.at(entity.name)).at) - entity.solution.at));
  }
  return worst;
}

}  // namespace

Assembly::Assembly(std::size_t bodies, bool hinged)
    : hinges_(hinged ? (bodies - 1) / kHingesEvery : 0),
      figure_(tree_of(bodies, hinged)),
      source_("assembly.gcs", figure_.text()) {}

std::string_view Assembly::fault_of(const compiler::Compilation& compilation) const {
  if (!compilation.plan) return "the assembly does not compile";
  if (compilation.plan->summary().numeric_steps > 0) return "the plan has a numeric step";
  if (compilation.status < compiler::Status::Under) return "a mate is reported as surplus";
  if (std::cmp_not_equal(compilation.dof, hinges_)) return "the freedom is wrong";
  Runner runner(*compilation.plan);
  if (!runner.run()) return "the plan does not run";
  if (error_of(figure_, *compilation.plan, runner) > (hinges_ > 0 ? kLargestDrift : kLargestError))
    return "the answer is wrong";
  return {};
}

}  // namespace gcs::bench
