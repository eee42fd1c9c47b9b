// The dimension of an operation, from those of its operands.
#pragma once

#include <optional>
#include <string>

#include "compiler/model/model.h"

namespace gcs::semantics {

struct DimensionResult {
  std::optional<Dimension> dimension;  ///< None if bare.
  std::string mismatch;                ///< Not empty if the operands do not fit.
};

/// An operation of one operand ignores `b`. `b_is_constant` says that no param or measurement is in it.
DimensionResult result_dimension(ExprKind kind, const Expr& a, const Expr& b, bool b_is_constant);

}  // namespace gcs::semantics
