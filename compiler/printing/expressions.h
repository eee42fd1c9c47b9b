// Expressions and constraints as text that means the same at the top of the main file.
#pragma once

#include <string>

#include "compiler/model/model.h"

namespace gcs::printing {

/// Text of a file on one line, without a label, `candidate` or comments.
std::string plain_text(const Model& model, const Origin& origin);

/// "(A, bay[3].top)"
std::string operands_text(const Model& model, llvm::ArrayRef<EntityId> entities);

/// Entities go by their paths, and the values of a shape or a loop are put in.
std::string expression_text(const Model& model, ExprId id);

/// As it was written; or by paths, if that was in a shape or a loop.
std::string constraint_text(const Model& model, const Constraint& constraint);

}  // namespace gcs::printing
