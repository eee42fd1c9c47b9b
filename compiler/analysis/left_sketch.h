// Says so where the solution that was taken is not the one that the sketch shows.
#pragma once

#include "compiler/planning/attempt.h"
#include "compiler/support/diagnostic.h"

namespace gcs::analysis {

/// Adds one warning at most, which names what has turned over. `sketch` is the file's.
void report_left_sketch(const planning::ConstructionAttempt& solution, const Sketch& sketch,
                        const Sketch& solved, Diagnostics& diagnostics);

}  // namespace gcs::analysis
