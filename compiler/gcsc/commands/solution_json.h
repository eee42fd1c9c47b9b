// One item of `solutions` in `solve --json`.
#pragma once

#include "solver/format/json_writer.h"
#include "solver/runner.h"

namespace gcs::gcsc::commands {

void write_solution(format::JsonWriter& json, const Plan& plan, const Runner& solved);

}  // namespace gcs::gcsc::commands
