// What a subgraph falls into when some of its vertices are cut out.
#pragma once

#include <vector>

#include "compiler/decomposition/subgraph.h"

namespace gcs::decomposition {

/// A connected set of the vertices that are left, with its hyperedges, or else one hyperedge that lies in the
/// cut.
struct Bridge {
  HyperedgeIndices hyperedges;
  graph::Vertices inner;        ///< The first is next to the cut, if any is.
  graph::Vertices attachments;  ///< The vertices of the cut that its hyperedges have, sorted.
};

std::vector<Bridge> bridges_of(const Subgraph& subgraph, llvm::ArrayRef<graph::Vertex> cut);

}  // namespace gcs::decomposition
