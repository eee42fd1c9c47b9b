// Sets of vertices without which a subgraph falls apart, and what it falls into.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>
#include <vector>
#include "compiler/decomposition/budget.h"
#include "compiler/decomposition/subgraph.h"

namespace gcs::decomposition {

/// Visits every minimal separating tuple of this length, and some that hold a shorter one, until `visit`
/// returns false or the budget ends. The search starts at the middle vertex, so that a chain is cut in
/// halves.
void for_each_separating_tuple(const Subgraph& subgraph, std::uint32_t length, Budget& budget,
                               llvm::function_ref<bool(llvm::ArrayRef<Vertex>)> visit);

/// A connected set of the vertices that are left, with its hyperedges, or else one hyperedge that lies in the
/// cut.
struct Bridge {
  HyperedgeIndices hyperedges;
  Vertices inner;        ///< The first is next to the cut, if any is.
  Vertices attachments;  ///< The vertices of the cut that its hyperedges have, sorted.
};

std::vector<Bridge> bridges_of(const Subgraph& subgraph, llvm::ArrayRef<Vertex> cut);

}  // namespace gcs::decomposition
