// Whether a trial is still the figure that was drawn.
#pragma once

#include "compiler/completion/suggestions/gaps.h"
#include "compiler/completion/trial.h"

namespace gcs::completion {

class Fidelity {
 public:
  /// It refers to `drawn`.
  Fidelity(const Trial& drawn, const Precision& precision);

  /// The largest move of a point or change of a gap, as a fraction of what may be.
  double strain(const Trial& trial, bool only_drawn = false) const;
  /// Whether its Jacobian lacks no more rank than the drawn one's. Where it does, as at a double root, the
  /// least change of a param may leave the figure with no solution.
  bool is_regular(const Trial& trial) const;

 private:
  double farthest_move(const Trial& trial, bool only_drawn) const;

  const Trial& drawn_;
  std::optional<Gaps> gaps_;
  std::optional<int> hidden_rank_;  ///< None if the figure is too large for that to be worth finding.
};

/// `additions` on top of `base`, with their values as round as keeps the figure. Null if they do not hold
/// even as they were measured.
TrialPtr with_round_values(TrialRunner& trials, const Trial& base, Additions additions,
                           const Fidelity& fidelity);

}  // namespace gcs::completion
