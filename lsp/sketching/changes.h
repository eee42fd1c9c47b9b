// Changes to what a file has already, as made from the figure. Each throws `ProtocolError` with the reason if
// the text cannot be changed in that way.
#pragma once

#include <string>
#include <vector>

#include "compiler/model/model.h"
#include "compiler/support/diagnostic.h"

namespace gcs::lsp::sketching {

/// With every statement that names them, and the points that then belong to nothing.
std::vector<Edit> deletion_of(const Model& model, llvm::ArrayRef<EntityId> entities,
                              llvm::ArrayRef<StatementId> statements);

/// Gives a dimension what a user has typed: an expression, or `name = expression`, which declares a param. A
/// number for a dimension that is a param goes to that param.
std::vector<Edit> dimension_change(const Model& model, StatementId statement, std::string_view typed);

/// A unit after the old value stays.
std::vector<Edit> param_change(const Model& model, std::string_view name, double value);

}  // namespace gcs::lsp::sketching
