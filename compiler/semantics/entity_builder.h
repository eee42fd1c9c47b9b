// Declarations to entities.
#pragma once

#include "compiler/semantics/build_context.h"
#include "compiler/semantics/expression_builder.h"

namespace gcs::semantics {

/// Builds every declared entity, in the order of the file but after its parts. The params must be done.
void build_entities(BuildContext& context, ExpressionBuilder& expressions);

}  // namespace gcs::semantics
