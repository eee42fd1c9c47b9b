// Finishes a figure with constraints of its own choosing.
//
// A designer's choice is tried first: the relations that the figure nearly shows, then radii and lengths,
// then whatever holds each primitive by those before it. Where that needs more than closed forms, the
// constraints in the way are left out, and then plainer styles are tried. The simplest plan wins.
#pragma once

#include <array>

#include "compiler/completion/trial.h"

namespace gcs::completion {

struct Finished {
  TrialPtr trial;
  /// The largest numeric step on what was loose, the largest algebraic one, and how many there are of both.
  std::array<std::size_t, 3> hardness{};

  bool is_explicit() const { return trial->analysis.dof() == 0 && hardness[2] == 0; }
};

/// What `original` leaves free counts as loose. `start` is that with some additions, and must be sound.
Finished complete_freely(TrialRunner& trials, const Trial& original, const TrialPtr& start);

/// `additions` on top of `base`, with their values as round as keeps the shape that `reference` has. Null if
/// they do not hold even as they were measured.
TrialPtr with_round_values(TrialRunner& trials, const Trial& base, Additions additions,
                           const Trial& reference);

}  // namespace gcs::completion
