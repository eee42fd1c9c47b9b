// Base primitives: the small rigid sets from which a sequence can start.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/decomposition/construction_sequence.h"

namespace gcs::decomposition {

/// Starts the sequencer from each base in turn, the bulkiest first, until `visit` returns false or the budget
/// ends. A base that an earlier one reaches a primitive at a time can do no better, and may be left out.
void for_each_base(Sequencer& sequencer, llvm::function_ref<bool(const Vertices& base)> visit);

struct BestBase {
  Vertices base;  ///< Empty if the subgraph has none.
  int mdof = 0;
};

/// The base with the least MDOF, and among those with the least work in coupled steps.
BestBase best_base(const Subgraph& subgraph);

}  // namespace gcs::decomposition
