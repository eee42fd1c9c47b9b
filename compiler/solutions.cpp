#include "compiler/solutions.h"

#include <algorithm>
#include <cmath>

#include "compiler/codegen/emission.h"
#include "compiler/planning/enumeration.h"
#include "compiler/planning/search.h"
#include "compiler/semantics/build_model.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::compiler {
namespace {

Source source_of(const Plan& plan) {
  std::string text;
  for (const PlanStatement& statement : plan.statements) {
    text += (statement.label.empty() ? "" : statement.label + ": ") + statement.text + '\n';
  }
  return {plan.source_name, text};
}

void set_params(Model& model, const Plan& plan, const Runner& runner) {
  for (const ParamId id : model.params.ids()) {
    if (id.index < plan.params.size()) model.params[id].setting = runner.param(id.index);
  }
}

Sketch sketch_of(const Incidence& incidence, const Plan& plan, const Runner& solved) {
  const Model& model = incidence.model();
  Sketch sketch = read_sketch(incidence);
  const std::size_t built_in = model.entities.size() - plan.entities.size();
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const Shape shape = solved.shape(i);
    Geometry& pose = sketch.geometry[EntityId(built_in + i)];
    const auto vector = [](const Coordinates& parts) { return Vec3{parts[0], parts[1], parts[2]}; };
    pose.at = vector(shape.at);
    pose.radius = shape.radius;
    if (plan.space == 2) {
      pose.direction = std::atan2(shape.direction[1], shape.direction[0]) / numeric::kRadiansPerDegree;
    } else if (shape.kind == ShapeKind::Body) {
      pose.axes =
          Axes<double>{vector(shape.rotation[0]), vector(shape.rotation[1]), vector(shape.rotation[2])}
              .inverse();
    } else if (is_endless(shape.kind)) {
      pose.axes = axes_about(vector(shape.direction));
    }
  }
  return sketch;
}

}  // namespace

bool for_each_solution(const Plan& plan, const Runner& runner, bool solved,
                       llvm::function_ref<bool(const Plan&, const Runner&)> take) {
  const Source source = source_of(plan);
  Diagnostics diagnostics;
  Model model = semantics::build_model(source, diagnostics);
  const auto declared =
      static_cast<std::size_t>(std::ranges::count(model.entities, false, &Entity::built_in));
  if (has_errors(diagnostics) || declared != plan.entities.size() || model.space != plan.space) {
    if (solved) take(plan, runner);
    return false;
  }
  set_params(model, plan, runner);
  const Incidence incidence(model);
  Sketch first = solved ? sketch_of(incidence, plan, runner) : read_sketch(incidence);
  if (!solved) {
    planning::SearchResult found = planning::search(incidence, first, {});
    if (!found.attempt.solves()) return found.exhaustive;
    first = planning::unfold(incidence, first, std::move(found.attempt), {}).construction->solved_sketch();
  }
  return for_each_solution(incidence, first, planning::Method::Auto,
                           [&](const planning::Construction& construction) {
                             const Plan other = codegen::emit_plan(construction);
                             Runner other_runner(other);
                             return !other_runner.run() || take(other, other_runner);
                           });
}

}  // namespace gcs::compiler
