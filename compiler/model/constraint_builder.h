// Constraints and measures.
#pragma once

#include "compiler/model/build_context.h"
#include "compiler/model/expression_builder.h"

namespace gcs::checking {

/// The params and the entities must be done.
void build_constraints_and_measures(BuildContext& context, ExpressionBuilder& expressions);

}  // namespace gcs::checking
