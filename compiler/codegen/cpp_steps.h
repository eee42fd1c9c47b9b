// A plan's explicit steps as C++ statements, which read `params`.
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

}  // namespace gcs::codegen::cpp
