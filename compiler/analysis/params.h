// What there is to say about a figure's params.
#pragma once

#include "compiler/planning/core/construction.h"
#include "compiler/support/diagnostic.h"

namespace gcs::analysis {

void report_unused_params(const Model& model, Diagnostics& diagnostics);

/// Whether the plan checks an agreement that might depend on the params.
bool may_be_fragile(const planning::Construction& construction);

/// Nudges each param that is not defined from others, and reports those with which constraints stop agreeing.
void report_fragile_params(const Model& model, const Plan& plan, Diagnostics& diagnostics);

}  // namespace gcs::analysis
