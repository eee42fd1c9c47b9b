// Turns the repairs that an analysis proposes into fixes.
#pragma once

#include "compiler/analysis/analysis.h"

namespace gcs::compiler {

/// Each repair mends its own group. Only compiling the changed model shows whether it also helps the figure,
/// and those that do become fixes. `earlier` are the diagnostics from before the analysis.
void add_fixes(const Model& model, const analysis::Analysis& analysis, const Diagnostics& earlier,
               Cancellation cancellation, Diagnostics& diagnostics);

}  // namespace gcs::compiler
