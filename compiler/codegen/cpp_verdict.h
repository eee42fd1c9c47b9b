// A plan's checks as C++: solver/run/verdict.h again, for code that has no runtime to call.
#pragma once

#include <span>
#include <string>

#include "solver/plan.h"

namespace gcs::codegen::cpp {

/// The definition of `Verdict`.
std::string verdict_type();

/// The plan's table of checks, and the function `judge`.
std::string verdict_support(const Plan& plan);

/// Statements that return the verdict, given an expression for each slot.
std::string verdict_code(const Plan& plan, std::span<const std::string> values);

}  // namespace gcs::codegen::cpp
