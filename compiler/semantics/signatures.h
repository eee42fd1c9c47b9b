// The operands of a relation or a measurement, against what the vocabulary allows.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <span>
#include <string>

#include "compiler/model/vocabulary.h"
#include "compiler/semantics/build_context.h"

namespace gcs::semantics {

/// Resolves the `arguments` of a `call`, and puts them in the order of the first signature that they fit.
bool bind_operands(BuildContext& context, const syntax::Node& call,
                   std::span<const syntax::Node* const> arguments, std::span<const Signature> signatures,
                   llvm::SmallVectorImpl<EntityId>& operands);

/// "a point", "a circle or arc". A segment goes without saying where a line will do.
std::string describe(KindSet kinds);

}  // namespace gcs::semantics
