// `--set NAME=VALUE`, for every command that runs a plan.
#pragma once

#include "compiler/gcsc/common/arguments.h"
#include "compiler/model/model.h"
#include "solver/runner.h"

namespace gcs::gcsc::inline common {

inline constexpr Option kSetOption{.name = "--set",
                                   .value = "NAME=VALUE",
                                   .help = "give a param another value, such as width=3in",
                                   .repeats = true};

// Each of these throws a `CallError`.

/// As plans spell it: `H[1,2]` for `H[1, 2]`.
std::string canonical_name(std::string_view name);
std::size_t param_named(const Plan& plan, std::string_view name);
/// For what would run one plan with several of its values.
void refuse_count(const PlanParam& param);
/// A value as the language writes it.
double evaluate(const Plan& plan, const PlanParam& param, std::string_view text);

/// For `CompileOptions::setting`.
std::optional<double> setting_of(const Arguments& arguments, const Model& model, const Param& param);

/// Params and their values. Of two settings of one param, the later holds.
std::vector<std::pair<std::size_t, double>> settings_of(const Arguments& arguments, const Plan& plan);
void apply_settings(const Arguments& arguments, const Plan& plan, Runner& runner);

}  // namespace gcs::gcsc::inline common
