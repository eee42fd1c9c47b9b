// One item of `solutions` in `solve --json`.
#pragma once

#include "solver/json_writer.h"
#include "solver/runner.h"

namespace gcs {

void write_solution(JsonWriter& json, const Plan& plan, const Runner& solved);

}  // namespace gcs
