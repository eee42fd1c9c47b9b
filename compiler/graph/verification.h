// The formulas by which a run's result is judged: each statement's own residual, and each body's rigidity.
//
// They read a plan's outputs and its params' inputs through stand-ins. No formula of the steps is shared with
// them, and none is simplified away on the strength of how the steps have built a value.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <vector>

#include "compiler/graph/constraint_graph.h"

namespace gcs::graph {

struct Verification {
  std::vector<Guard> residuals;  ///< The declarations', and then the constraints'.

  /// The slot that is read in place of this one.
  Slot source_of(Slot slot) const {
    return slot - first < sources.size() && sources[slot - first] != kNoSlot ? sources[slot - first] : slot;
  }

  Slot first = 0;
  std::vector<Slot> sources;  ///< By slot from `first` on: for a stand-in, what it stands for.
};

/// `output` gives the value that the plan has for one of the terms of an entity's shape.
Verification verify(const ConstraintGraph& graph, llvm::function_ref<Term(Term)> output);

}  // namespace gcs::graph
