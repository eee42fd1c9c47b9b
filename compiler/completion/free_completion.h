// Finishes a figure with constraints of its own choosing.
//
// A designer's choice is tried first: the relations that the figure nearly shows, then radii and lengths,
// then whatever holds each primitive by those before it. Where that needs more than closed forms, the
// constraints in the way are left out, and then plainer styles are tried. The simplest plan wins.
#pragma once

#include <array>

#include "compiler/completion/examination.h"

namespace gcs::completion {

struct Finished {
  Examined examined;
  /// The largest numeric step on what was loose, the largest algebraic one, and how many there are of both.
  std::array<std::size_t, 3> hardness{};

  bool is_explicit() const { return examined->analysis.dof() == 0 && hardness[2] == 0; }
};

/// What `original` leaves free counts as loose. `start` is that with some additions, and must be sound.
Finished complete_freely(Examiner& examiner, const Examination& original, const Examined& start);

/// `additions` on top of `base`, with their values as round as keeps the shape that `reference` has. Null if
/// they do not hold even as they were measured.
Examined with_round_values(Examiner& examiner, const Examination& base, Additions additions,
                           const Examination& reference);

}  // namespace gcs::completion
