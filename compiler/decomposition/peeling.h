// Takes vertices off a subgraph one by one, which does in one pass what would need a search for each.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <vector>

#include "compiler/decomposition/subgraph.h"

namespace gcs::decomposition {

struct Peeling {
  /// A vertex, with the hyperedges and the neighbours that it still had.
  struct Ear {
    Vertex vertex = 0;
    HyperedgeIndices hyperedges;
    Vertices neighbours;
    int weight = 0;  ///< Of its hyperedges.
  };

  std::vector<Ear> ears;  ///< In the order taken.
  HyperedgeIndices core_hyperedges;
  Vertices core_vertices;  ///< Two or more, if the subgraph had as many.
};

/// Only a vertex whose hyperedges weigh no more than it does is offered to `may_take`.
Peeling peel(const Subgraph& subgraph, llvm::function_ref<bool(const Peeling::Ear&)> may_take);

}  // namespace gcs::decomposition
