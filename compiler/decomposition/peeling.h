// Takes vertices off a part one by one, which does in one pass what would need a search for each.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <vector>

#include "compiler/decomposition/part.h"

namespace gcs::decomposition {

struct Peeling {
  /// A vertex, with the pieces and the neighbours that it still had.
  struct Ear {
    graph::Vertex vertex = 0;
    PieceIndices pieces;
    graph::Vertices neighbours;
    int weight = 0;  ///< Of its pieces.
  };

  std::vector<Ear> ears;  ///< In the order taken.
  PieceIndices core_pieces;
  graph::Vertices core_vertices;  ///< Two or more, if the part had as many.
};

/// Only a vertex whose pieces weigh no more than it does is offered to `may_take`.
Peeling peel(const Part& part, llvm::function_ref<bool(const Peeling::Ear&)> may_take);

}  // namespace gcs::decomposition
