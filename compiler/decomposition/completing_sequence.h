// A construction sequence that adds the constraints which it lacks: algorithms 3.3 to 3.5 of Zhang and Gao.
//
// Each new constraint runs from what is placed to the primitive that lacks the fewest, so that primitives are
// built one by one wherever they can be.
#pragma once

#include <llvm/ADT/DenseSet.h>
#include "compiler/decomposition/construction_sequence.h"
#include "compiler/decomposition/joiner.h"

namespace gcs::decomposition {

class CompletingSequence {
 public:
  /// The sequencer has been started. With no joiner, nothing is added.
  CompletingSequence(Sequencer& sequencer, Joiner* joiner) : sequencer_(sequencer), joiner_(joiner) {}

  /// Places the next primitive by new constraints, or else all that is determined already. Returns whether
  /// anything was placed or added.
  bool advance();

 private:
  void extend_frontier();
  /// What could hold a primitive, the best first.
  Vertices partners_of(Vertex vertex) const;
  bool add_constraints(Vertex vertex);
  bool place_determined();

  Sequencer& sequencer_;
  Joiner* joiner_;
  std::vector<Vertex> frontier_;  ///< Not placed, and next to what is.
  llvm::DenseSet<Vertex> listed_;
  std::size_t seen_ = 0;  ///< How many of the sequence's vertices the frontier knows of.
  Vertex next_stray_ = 0;
};

}  // namespace gcs::decomposition
