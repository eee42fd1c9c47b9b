// Sets of vertices without which a subgraph falls apart.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/decomposition/budget.h"
#include "compiler/decomposition/subgraph.h"

namespace gcs::decomposition {

/// Visits every minimal separating tuple of this length, and some that hold a shorter one, until `visit`
/// returns false or the budget ends. The search starts at the middle vertex, so that a chain is cut in
/// halves.
void for_each_separating_tuple(const Subgraph& subgraph, std::uint32_t length, Budget& budget,
                               llvm::function_ref<bool(llvm::ArrayRef<graph::Vertex>)> visit);

}  // namespace gcs::decomposition
