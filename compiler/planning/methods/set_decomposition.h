// Three sets that cover a part, pairwise share one vertex, and break no piece.
#pragma once

#include <array>
#include <optional>

#include "compiler/planning/methods/budget.h"
#include "compiler/planning/methods/part.h"

namespace gcs::methods {

struct Subset {
  PieceIndices pieces;
  Vertices kept;  ///< Its two hinges, and the vertices that are in no piece.
};

using SetDecomposition = std::array<Subset, 3>;

std::optional<SetDecomposition> find_set_decomposition(const Part& part, Budget& budget);

}  // namespace gcs::methods
