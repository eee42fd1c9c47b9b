// Takes as many of a user's candidates as can be.
//
// Independent sets of constraints are a matroid, so taking them greedily gives a largest one. Those that
// leave an explicit completion are not, and are searched.
#pragma once

#include "compiler/completion/suggestions/precision.h"
#include "compiler/completion/trial.h"

namespace gcs::completion {

struct Conditional {
  TrialPtr trial;
  bool cut_short = false;  ///< Whether the budget ran out before it was sure to be the most.
};

Conditional take_candidates(TrialRunner& trials, const Precision& precision, const TrialPtr& original,
                            Additions candidates, bool keep_explicit);

}  // namespace gcs::completion
