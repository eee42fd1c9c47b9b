// The passes of `build_model`, in the order in which they run. Each needs those before it.
#pragma once

#include "compiler/semantics/expression_builder.h"

namespace gcs::semantics {

/// Reads `space` and `unit` into the model.
void read_preamble(BuildContext& context);

/// Declares the file's names. What a faulty statement declares is entered as failed.
void declare_names(BuildContext& context);
/// In its place: declares the entities and params that the model has already, to build more on them.
void declare_names_of_model(BuildContext& context);

/// Builds each definition after those that it uses, and leaves the model's params in the order of the file.
void build_params(BuildContext& context, ExpressionBuilder& expressions);

/// In the order of the file, but each after its parts.
void build_entities(BuildContext& context, ExpressionBuilder& expressions);

void build_constraints_and_measures(BuildContext& context, ExpressionBuilder& expressions);

/// Gives each bare param the dimension that fits all its uses, if there is one. A setting may have that.
void infer_bare_param_dimensions(Model& model);

}  // namespace gcs::semantics
