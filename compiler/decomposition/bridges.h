// What a part falls into when some of its vertices are cut out.
#pragma once

#include <vector>

#include "compiler/decomposition/part.h"

namespace gcs::decomposition {

/// A connected set of the vertices that are left, with its pieces, or else one piece that lies in the cut.
struct Bridge {
  PieceIndices pieces;
  graph::Vertices inner;        ///< The first is next to the cut, if any is.
  graph::Vertices attachments;  ///< The vertices of the cut that its pieces have, sorted.
};

std::vector<Bridge> bridges_of(const Part& part, llvm::ArrayRef<graph::Vertex> cut);

}  // namespace gcs::decomposition
