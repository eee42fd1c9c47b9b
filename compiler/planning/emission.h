// Writes a construction as a plan: only the formulas that it needs, each just before its first use.
#pragma once

#include "compiler/planning/construction.h"
#include "compiler/syntax/source.h"
#include "solver/plan.h"

namespace gcs {

/// The construction must be a solution.
Plan emit_plan(const Construction& construction, const Source& source);

}  // namespace gcs
