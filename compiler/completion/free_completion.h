// Finishes a figure with constraints of its own choosing.
//
// A designer's choice is tried first: the relations that the figure nearly shows and the dimensions that its
// params name, then radii and lengths, then whatever holds each primitive by those before it. Where that
// needs more than closed forms, the constraints in the way are left out, and then the papers' methods are
// tried. The simplest plan wins.
#pragma once

#include "compiler/completion/suggestions/precision.h"
#include "compiler/completion/trial.h"

namespace gcs::completion {

struct Finished {
  TrialPtr trial;
  /// With only what a named method added; plain dimensions finished the rest. Null if it did not apply.
  TrialPtr joined;
  // Of the steps on what was loose that are not explicit.
  std::size_t most_unknowns = 0;
  std::size_t most_numeric = 0;
  std::size_t hard_steps = 0;

  bool is_explicit() const { return trial->analysis.dof() == 0 && hard_steps == 0; }
};

/// `start` must be sound. What the trials' own model leaves free counts as loose.
Finished complete_freely(TrialRunner& trials, const Precision& precision, const TrialPtr& start,
                         planning::Method method = planning::Method::Auto);

}  // namespace gcs::completion
