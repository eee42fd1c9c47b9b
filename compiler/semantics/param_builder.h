// Params, which may be used before they are declared.
#pragma once

#include "compiler/semantics/build_context.h"
#include "compiler/semantics/expression_builder.h"

namespace gcs::semantics {

/// Builds each definition after those that it uses, and leaves the model's params in the order of the file.
void build_params(BuildContext& context, ExpressionBuilder& expressions);

}  // namespace gcs::semantics
