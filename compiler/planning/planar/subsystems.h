// Finds a few curved rows that determine what they are about.
//
// Elimination may have written them in any unknowns, so what counts is the dimension that their forms span.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <span>

#include "compiler/planning/core/row_system.h"

namespace gcs::planning::planar {

struct Subsystem {
  llvm::SmallVector<RowId, 4> rows;    ///< As many as the dimension.
  llvm::SmallVector<RowId, 4> others;  ///< About the same, and so surplus or implied.
};

/// Offers those near the unknowns, smallest first, until `take` returns true or the work runs out.
bool for_each_subsystem(const RowSystem& rows, std::span<const UnknownId> near,
                        llvm::function_ref<bool(const Subsystem&)> take);

}  // namespace gcs::planning::planar
