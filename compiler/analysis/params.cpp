#include "compiler/analysis/params.h"

#include <algorithm>
#include <map>

#include "solver/run/verdict.h"
#include "solver/runner.h"

namespace gcs::analysis {
namespace {

/// The instructions that may be run, over all nudges.
constexpr std::size_t kBudget = 20000000;

}  // namespace

void report_unused_params(const Model& model, Diagnostics& diagnostics) {
  for (const Param& param : model.params) {
    if (param.used || !model.statements[param.statement].editable) continue;
    diagnostics.push_back({.code = Code::UnusedParam,
                           .origin = param.origin,
                           .message = "nothing uses the param " + param.name,
                           .unnecessary = model.origin(param.statement).range});
  }
}

bool may_be_fragile(const planning::Construction& construction) {
  const auto is_guard_on_params = [](const planning::Condition& condition) {
    return planning::is_agreement(condition.kind) && !condition.term.is_constant() && condition.statement;
  };
  return !construction.graph.params.empty() &&
         (construction.surplus() > 0 || std::ranges::any_of(construction.conditions, is_guard_on_params));
}

void report_fragile_params(const Model& model, const Plan& plan, Diagnostics& diagnostics) {
  Runner runner(plan);
  std::map<StatementId, std::vector<ParamId>> breakers;
  const std::size_t most =
      kBudget / (plan.instructions.size() +
                 (plan.relaxation ? 20 * plan.relaxation->system.instructions.size() : 0) + 1);
  for (const ParamId id : model.params.ids()) {
    if (id.index >= most) break;
    if (plan.params[id.index].is_set != kNoSlot || model.params[id].count) continue;
    const double value = model.exprs[model.params[id].definition].value;
    runner.set(id.index, value + (value == 0 ? 1e-3 : 1e-3 * value));
    if (!runner.run()) {
      const Failure failure = runner.failure();
      if (failure.check && planning::is_agreement(*failure.check) && !failure.statements.empty()) {
        breakers[StatementId(failure.statements.back())].push_back(id);
      }
    }
    runner.reset(id.index);
  }
  for (const auto& [statement, params] : breakers) {
    Diagnostic diagnostic{Code::FragileParam, model.origin(statement)};
    std::vector<std::string> names;
    for (const ParamId id : params) {
      names.push_back(model.params[id].name);
      diagnostic.related.push_back({model.params[id].origin, "setting this alone breaks the plan"});
    }
    diagnostic.message = std::string("this agrees with the other constraints only for the present ") +
                         (names.size() == 1 ? "value of " : "values of ") + run::list_in_words(names);
    diagnostics.push_back(std::move(diagnostic));
  }
}

}  // namespace gcs::analysis
