// Three sets that cover a subgraph, pairwise share one vertex, and break no hyperedge.
#pragma once

#include <array>
#include <optional>

#include "compiler/decomposition/budget.h"
#include "compiler/decomposition/subgraph.h"

namespace gcs::decomposition {

struct Subset {
  HyperedgeIndices hyperedges;
  Vertices kept;  ///< Its two hinges, and the vertices that are in no hyperedge.
};

using SetDecomposition = std::array<Subset, 3>;

std::optional<SetDecomposition> find_set_decomposition(const Subgraph& subgraph, Budget& budget);

}  // namespace gcs::decomposition
