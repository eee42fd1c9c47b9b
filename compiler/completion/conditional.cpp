#include "compiler/completion/conditional.h"

#include <algorithm>

#include "compiler/completion/candidates.h"
#include "compiler/completion/fidelity.h"
#include "compiler/completion/free_completion.h"
#include "compiler/completion/joins.h"

namespace gcs::completion {
namespace {

bool has_explicit_completion(TrialRunner& trials, const Precision& precision, const TrialPtr& trial) {
  const Decomposable answer = tree_decomposable(trial->incidence, *trial->analysis.solved);
  return answer == Decomposable::Unknown ? complete_freely(trials, precision, trial).is_explicit()
                                         : answer == Decomposable::Yes;
}

/// Branch and bound. A subset of a set that has an explicit completion has one too, so no branch goes past a
/// candidate that spoils it.
class ExplicitSearch {
 public:
  ExplicitSearch(TrialRunner& trials, const Precision& precision, TrialPtr original,
                 const Additions& candidates, std::size_t most)
      : trials_(trials),
        precision_(precision),
        original_(std::move(original)),
        candidates_(candidates),
        most_(most),
        best_(original_) {}

  Conditional run() {
    std::vector<std::pair<TrialPtr, std::size_t>> open{{original_, 0}};
    while (!open.empty() && best_->additions.size() < most_ && !trials_.spent()) {
      const TrialPtr current = open.back().first;
      const std::size_t next = open.back().second++;
      const std::size_t room = std::min<std::size_t>(candidates_.size() - next, current->analysis.dof());
      if (current->additions.size() + room <= best_->additions.size() || room == 0) {
        open.pop_back();
        continue;
      }
      const TrialPtr more =
          trials_.add_what_holds(current, {candidates_[next]}, [](const Trial&) { return true; });
      if (more == current || !has_explicit_completion(trials_, precision_, more)) continue;
      if (more->additions.size() > best_->additions.size()) best_ = more;
      open.emplace_back(more, next + 1);
    }
    return {best_, !open.empty() && best_->additions.size() < most_};
  }

 private:
  TrialRunner& trials_;
  const Precision& precision_;
  TrialPtr original_;
  const Additions& candidates_;
  std::size_t most_;
  TrialPtr best_;
};

TrialPtr with_round_candidates(TrialRunner& trials, const Precision& precision, const TrialPtr& exact) {
  Additions stated;
  Additions measured;
  std::ranges::partition_copy(exact->additions, std::back_inserter(measured), std::back_inserter(stated),
                              [](const Addition& addition) { return addition.measured.has_value(); });
  if (measured.empty()) return exact;
  const TrialPtr rounded = with_round_values(trials, *trials.run(std::move(stated)), std::move(measured),
                                             Fidelity(*exact, precision));
  return rounded ? rounded : exact;
}

}  // namespace

// Those with a value may move the figure, so the others are measured after them.
Conditional take_candidates(TrialRunner& trials, const Precision& precision, const TrialPtr& original,
                            Additions candidates, bool keep_explicit) {
  const auto any = [](const Trial&) { return true; };
  const auto open =
      std::ranges::stable_partition(candidates, [](const Addition& addition) { return !addition.measured; });
  TrialPtr greedy = trials.add_what_holds(original, {candidates.begin(), open.begin()}, any);
  if (!open.empty()) measure(candidates, *original, *greedy);
  greedy = trials.add_what_holds(greedy, {open.begin(), open.end()}, any);

  Conditional taken{greedy, trials.spent() && greedy->analysis.dof() > 0};
  if (keep_explicit && greedy != original && !has_explicit_completion(trials, precision, greedy) &&
      has_explicit_completion(trials, precision, original)) {
    // Candidates that take several freedoms each are no matroid, and fewer may have been taken than can be.
    const bool single = original->analysis.dof() - greedy->analysis.dof() == std::ssize(greedy->additions);
    taken = ExplicitSearch(trials, precision, original, candidates,
                           single ? greedy->additions.size() : candidates.size())
                .run();
  }
  taken.trial = with_round_candidates(trials, precision, taken.trial);
  return taken;
}

}  // namespace gcs::completion
