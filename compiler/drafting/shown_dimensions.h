// The dimensions that a drawing of a model shows.
#pragma once

#include <vector>

#include "compiler/model/model.h"

namespace gcs::inline drafting {

struct ShownDimension {
  Expr measurement;
  StatementId statement;
  ConstraintId constraint;    ///< None for the diameter of a circle that is declared with its size.
  std::uint32_t repeats = 0;  ///< How many more instances of its statement it stands for.
};

/// In the plane, a pattern is dimensioned once: of the instances of a statement that have the same value for
/// all params, only the first is shown.
std::vector<ShownDimension> shown_dimensions(const Model& model);

}  // namespace gcs::inline drafting
