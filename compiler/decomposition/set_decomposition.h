// Three sets that cover a part, pairwise share one vertex, and break no piece.
#pragma once

#include <array>
#include <optional>

#include "compiler/decomposition/budget.h"
#include "compiler/decomposition/part.h"

namespace gcs::decomposition {

struct Subset {
  PieceIndices pieces;
  graph::Vertices kept;  ///< Its two hinges, and the vertices that are in no piece.
};

using SetDecomposition = std::array<Subset, 3>;

std::optional<SetDecomposition> find_set_decomposition(const Part& part, Budget& budget);

}  // namespace gcs::decomposition
