// Constraints and measures.
#pragma once

#include "compiler/semantics/build_context.h"
#include "compiler/semantics/expression_builder.h"

namespace gcs::semantics {

/// The params and the entities must be done.
void build_constraints_and_measures(BuildContext& context, ExpressionBuilder& expressions);

}  // namespace gcs::semantics
