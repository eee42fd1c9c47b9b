// Writes a construction as a plan: only the formulas that it needs, each just before its first use.
#pragma once

#include "compiler/planning/core/construction.h"
#include "solver/plan.h"

namespace gcs::codegen {

/// The construction must be a solution.
Plan emit_plan(const planning::Construction& construction);

/// Numbers the slots, which were the formulas', densely: first those that have a value before a run, then
/// results in their order.
void order_slots(Plan& plan, const Formulas& formulas);

}  // namespace gcs::codegen
