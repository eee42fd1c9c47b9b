// Declarations to entities.
#pragma once

#include "compiler/model/build_context.h"
#include "compiler/model/expression_builder.h"

namespace gcs::checking {

/// Builds every declared entity, in the order of the file but after its parts. The params must be done.
void build_entities(BuildContext& context, ExpressionBuilder& expressions);

}  // namespace gcs::checking
