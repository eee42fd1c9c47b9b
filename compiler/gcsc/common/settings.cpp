#include "compiler/gcsc/common/settings.h"

#include <llvm/ADT/StringRef.h>

#include <map>
#include <tuple>
#include <vector>

#include "compiler/semantics/setting.h"
#include "compiler/support/encoding.h"

namespace gcs::gcsc::inline common {
namespace {

double evaluate(std::string_view name, std::string_view text, std::string_view unit, bool bare,
                std::optional<Dimension> dimension) {
  llvm::Expected<double> value = semantics::evaluate_setting(text, unit, bare, dimension);
  if (value) return *value;
  throw CallError::usage("cannot set " + quote(name) + " to " + quote(text) + ": " +
                         llvm::toString(value.takeError()));
}

/// The name and the value.
std::pair<llvm::StringRef, llvm::StringRef> split_setting(llvm::StringRef setting) {
  const auto [name, value] = setting.split('=');
  if (name.trim().empty() || value.trim().empty())
    throw CallError::usage("'--set' needs NAME=VALUE, not " + quote(setting));
  return {name.trim(), value.trim()};
}

}  // namespace

std::string canonical_name(std::string_view name) {
  std::string spelled = composed(name);
  if (spelled.find('[') != std::string::npos) std::erase(spelled, ' ');
  return spelled;
}

std::size_t param_named(const Plan& plan, std::string_view name) {
  if (const std::optional<std::size_t> param = plan.find_param(canonical_name(name))) return *param;
  if (plan.find_measure(name)) throw CallError::usage(quote(name) + " is a measure; only a param can be set");
  throw CallError::usage(unknown("param", name, names_of(plan.params)));
}

void refuse_count(const PlanParam& param) {
  if (!param.count) return;
  throw CallError::usage(
      quote(param.name) +
      " is a count: it decides what the figure is made of, so one plan has one value of it; "
      "give the source another with '--set'");
}

double evaluate(const Plan& plan, const PlanParam& param, std::string_view text) {
  std::optional<Dimension> dimension;
  if (param.dimension) dimension = {.length = (*param.dimension)[0], .angle = (*param.dimension)[1]};
  return evaluate(param.name, text, plan.unit, param.bare, dimension);
}

std::optional<double> setting_of(const Arguments& arguments, const Model& model, const Param& param) {
  std::optional<double> last;
  for (const llvm::StringRef setting : arguments.values(kSetOption)) {
    const auto [name, value] = split_setting(setting);
    if (canonical_name(name) == param.name)
      last = evaluate(param.name, value, model.unit, param.bare, param.dimension);
  }
  return last;
}

std::vector<std::pair<std::size_t, double>> settings_of(const Arguments& arguments, const Plan& plan) {
  std::vector<std::pair<std::size_t, double>> settings;
  for (const llvm::StringRef setting : arguments.values(kSetOption)) {
    const auto [name, value] = split_setting(setting);
    const std::size_t param = param_named(plan, name);
    settings.emplace_back(param, evaluate(plan, plan.params[param], value));
  }
  const std::map<std::size_t, double> last(settings.rbegin(), settings.rend());
  for (const auto& [param, value] : last) {
    if (!plan.params[param].count) continue;
    Runner defaults(plan);
    std::ignore = defaults.run();  // Params come first, whatever fails later.
    if (value != defaults.param(param)) refuse_count(plan.params[param]);
  }
  return settings;
}

void apply_settings(const Arguments& arguments, const Plan& plan, Runner& runner) {
  for (const auto& [param, value] : settings_of(arguments, plan)) runner.set(param, value);
}

}  // namespace gcs::gcsc::inline common
