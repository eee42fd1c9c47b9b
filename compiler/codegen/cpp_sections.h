// A plan's explicit steps and its checks as C++. What makes a check hold is the runtime's own text,
// solver/run/checks.h.
#pragma once

#include <span>
#include <string>
#include <vector>
#include "solver/plan.h"

namespace gcs::codegen::cpp {

struct Steps {
  std::string code;
  std::vector<std::string> values;  ///< By slot: an expression, once the code has run.
};

/// `params` are the members' names. It leaves out what no entity, measure or check needs.
Steps steps_of(const Plan& plan, std::span<const std::string> params);

/// The definition of `Verdict`.
std::string verdict_type();

/// What solver/run/checks.h takes from the public headers: `CheckKind` and the tolerances.
std::string check_definitions();

/// The plan's table of checks, and the function `judge`.
std::string verdict_support(const Plan& plan);

/// Statements that return the verdict, given an expression for each slot.
std::string verdict_code(const Plan& plan, std::span<const std::string> values);

}  // namespace gcs::codegen::cpp
