// A solution as `solve` prints it.
#pragma once

#include "solver/format/json_writer.h"
#include "solver/runner.h"

namespace gcs::gcsc::commands {

/// One item of `solutions` in its JSON.
void write_solution(format::JsonWriter& json, const Plan& plan, const Runner& solved);

/// For people: one small table for params, one for each kind of entity, and one for measures.
std::string solution_table(const Plan& plan, const Runner& solved);

}  // namespace gcs::gcsc::commands
