// The operands of a relation or a measurement, against what the vocabulary allows.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <span>
#include <string>

#include "compiler/model/vocabulary.h"
#include "compiler/semantics/build_context.h"

namespace gcs::semantics {

struct Argument {
  const syntax::Node* node;
  Reference name;  ///< If the node is a path.
};

/// Resolves the `arguments` of a `call`, and puts them in the order of the first signature that they fit.
bool bind_operands(BuildContext& context, const syntax::Node& call, std::span<const Argument> arguments,
                   std::span<const Signature> signatures, llvm::SmallVectorImpl<EntityId>& operands);

/// The entity that an argument names, or all those of a polygon or an array. None if that fails.
std::vector<EntityId> entities_named(BuildContext& context, const syntax::Node& call,
                                     const Argument& argument, KindSet kinds, SymbolId body = {});

/// Reports it if not.
bool check_kind(BuildContext& context, SourceRange range, const Symbol& symbol, KindSet kinds);

/// "a point", "a circle or arc". A segment goes without saying where a line will do.
std::string describe(KindSet kinds);

}  // namespace gcs::semantics
