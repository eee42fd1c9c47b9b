// The figure with some additions, analysed. Completion proposes by rank and by taste, and believes only this.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <deque>
#include <memory>

#include <utility>
#include "compiler/analysis/analysis.h"
#include "compiler/completion/additions.h"

namespace gcs::completion {

/// Its entities have the same ids as the original's.
struct Trial {
  Trial(const Placer& placer, Additions added, const analysis::AnalysisOptions& options);
  /// With no additions and no construction, from the analysis that the model has had.
  Trial(const Model& original, const analysis::Analysis& done, Diagnostics found);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;

  Additions additions;
  std::vector<std::pair<Origin, std::size_t>> additions_by_origin;
  Diagnostics diagnostics;
  Model model;
  Incidence incidence;
  analysis::Analysis analysis;

  /// Whether it solves, with no more surplus statements than one that it adds to.
  bool is_as_sound_as(const Trial& other) const;
  /// The addition that has this origin, if any.
  std::optional<std::size_t> addition_at(const Origin& origin) const;
};

using TrialPtr = std::shared_ptr<const Trial>;

/// Runs trials, within a budget.
class TrialRunner {
 public:
  /// `effort` is in equations gone through. However large the file is, it allows a few trials.
  TrialRunner(const Placer& placer, std::size_t effort, Cancellation cancellation);

  const Placer& placer() const { return placer_; }
  TrialPtr run(Additions additions, planning::Method method = planning::Method::Auto);
  /// Additions that agree with a figure which solves as it is sketched must do so too, and need no search.
  void set_hasty(bool hasty) { hasty_ = hasty; }
  bool is_hasty() const { return hasty_; }
  bool spent() const { return work_ >= budget_; }
  /// Gives a task the whole budget, whatever has been spent. Its work counts afterwards.
  void with_own_budget(llvm::function_ref<void()> task) {
    const std::size_t earlier = std::exchange(work_, 0);
    task();
    work_ += earlier;
  }

  /// Adds as many of `offered` to `current` as keep it sound and `acceptable`, the earlier ones first.
  /// With `most_tries`, those that a diagnostic blames get no second try.
  TrialPtr add_what_holds(TrialPtr current, Additions offered,
                          llvm::function_ref<bool(const Trial&)> acceptable,
                          std::size_t most_tries = SIZE_MAX);

 private:
  const Placer& placer_;
  std::size_t file_size_;
  Cancellation cancellation_;
  bool hasty_ = false;
  std::size_t work_ = 0;
  std::size_t budget_;
  /// Styles of completion share their first steps.
  std::deque<std::pair<planning::Method, TrialPtr>> recent_;
};

}  // namespace gcs::completion
