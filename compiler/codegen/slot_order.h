// Numbers a plan's slots densely: first those that have a value before a run, then results in their order.
#pragma once

#include "compiler/model/formula.h"
#include "solver/plan.h"

namespace gcs::codegen {

/// The plan comes with the formulas' slots.
void order_slots(Plan& plan, const Formulas& formulas);

}  // namespace gcs::codegen
