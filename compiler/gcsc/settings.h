// `--set NAME=VALUE`, for every command that runs a plan.
#pragma once

#include "compiler/gcsc/arguments.h"
#include "solver/runner.h"

namespace gcs {

inline constexpr Option kSetOption{.name = "--set",
                                   .value = "NAME=VALUE",
                                   .help = "give a param another value, such as width=3in",
                                   .repeats = true};

/// Of two settings of one param, the later holds. Throws a `CallError`.
void apply_settings(const Arguments& arguments, const Plan& plan, Runner& runner);

}  // namespace gcs
