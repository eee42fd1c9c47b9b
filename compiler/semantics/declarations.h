// What must be known before any statement can be checked.
#pragma once

#include "compiler/semantics/build_context.h"

namespace gcs::semantics {

/// Reads `space` and `unit` into the model.
void read_preamble(BuildContext& context);

/// Fills the scope. What a faulty statement declares is entered as failed.
void declare_names(BuildContext& context);

EntityKind entity_kind_of(syntax::TokenKind keyword);

}  // namespace gcs::semantics
