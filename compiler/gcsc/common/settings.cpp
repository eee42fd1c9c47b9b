#include "compiler/gcsc/common/settings.h"

#include <llvm/ADT/StringRef.h>

#include <vector>

#include "compiler/semantics/setting.h"
#include "compiler/support/encoding.h"

namespace gcs::gcsc::inline common {

std::size_t param_named(const Plan& plan, std::string_view name) {
  if (const std::optional<std::size_t> param = plan.find_param(composed(name))) return *param;
  if (plan.find_measure(name)) throw CallError::usage(quote(name) + " is a measure; only a param can be set");
  throw CallError::usage(unknown("param", name, names_of(plan.params)));
}

double evaluate(const Plan& plan, const PlanParam& param, std::string_view text) {
  std::optional<Dimension> dimension;
  if (param.dimension) dimension = {.length = (*param.dimension)[0], .angle = (*param.dimension)[1]};
  llvm::Expected<double> value = semantics::evaluate_setting(text, plan.unit, param.bare, dimension);
  if (value) return *value;
  throw CallError::usage("cannot set " + quote(param.name) + " to " + quote(text) + ": " +
                         llvm::toString(value.takeError()));
}

std::vector<std::pair<std::size_t, double>> settings_of(const Arguments& arguments, const Plan& plan) {
  std::vector<std::pair<std::size_t, double>> settings;
  for (const llvm::StringRef setting : arguments.values(kSetOption)) {
    const auto [name, value] = setting.split('=');
    if (name.trim().empty() || value.trim().empty()) {
      throw CallError::usage("'--set' needs NAME=VALUE, not " + quote(setting));
    }
    const std::size_t param = param_named(plan, name.trim());
    settings.emplace_back(param, evaluate(plan, plan.params[param], value.trim()));
  }
  return settings;
}

void apply_settings(const Arguments& arguments, const Plan& plan, Runner& runner) {
  for (const auto& [param, value] : settings_of(arguments, plan)) runner.set(param, value);
}

}  // namespace gcs::gcsc::inline common
