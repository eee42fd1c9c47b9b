// A solution for people to read: one small table for params, one for each kind of entity, one for measures.
#pragma once

#include <string>

#include "solver/runner.h"

namespace gcs::gcsc::commands {

std::string solution_table(const Plan& plan, const Runner& solved);

}  // namespace gcs::gcsc::commands
