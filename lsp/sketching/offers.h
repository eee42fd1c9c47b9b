// The constraints that fit some selected entities, and what adding each would do.
#pragma once

#include <string>
#include <vector>

#include "compiler/compiler.h"

namespace gcs::lsp::sketching {

struct Offer {
  std::string name;
  std::string text;
  /// That of the figure with it, as far as it is at fault: `Under` if it fits, or `Redundant`, `Conflict` or
  /// `Unsolvable`.
  compiler::Status status = compiler::Status::Under;
  std::vector<Edit> edits;
};

/// Relations first, then dimensions at their present values, rounded to about a pixel. The figure must have
/// no error.
std::vector<Offer> offers_for(const compiler::Compilation& compilation, llvm::ArrayRef<EntityId> selected,
                              double pixel, Cancellation cancellation);

}  // namespace gcs::lsp::sketching
