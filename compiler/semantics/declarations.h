// What must be known before any statement can be checked.
#pragma once

#include "compiler/semantics/build_context.h"

namespace gcs::semantics {

/// Reads `space` and `unit` into the model.
void read_preamble(BuildContext& context);

/// Declares the file's names. What a faulty statement declares is entered as failed.
void declare_names(BuildContext& context);

/// Declares the entities and params that the model has already, so that more can be built on them.
void declare_names_of_model(BuildContext& context);

EntityKind entity_kind_of(syntax::TokenKind keyword);

}  // namespace gcs::semantics
