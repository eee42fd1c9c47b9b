// A plan's checks as C++. What makes one hold is the runtime's own text, solver/run/checks.h.
#pragma once

#include <span>
#include <string>

#include "solver/plan.h"

namespace gcs::codegen::cpp {

/// The definition of `Verdict`.
std::string verdict_type();

/// What solver/run/checks.h takes from the public headers: `CheckKind` and the tolerances.
std::string check_definitions();

/// The plan's table of checks, and the function `judge`.
std::string verdict_support(const Plan& plan);

/// Statements that return the verdict, given an expression for each slot.
std::string verdict_code(const Plan& plan, std::span<const std::string> values);

}  // namespace gcs::codegen::cpp
