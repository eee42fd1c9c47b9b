// What a draft comes to. Completion proposes by rank and by taste, and believes only this.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <array>
#include <deque>
#include <memory>

#include "compiler/analysis/analysis.h"
#include "compiler/completion/draft.h"

namespace gcs::completion {

/// Its entities have the same ids as the original's.
struct Examination {
  Examination(const Draft& draft, Additions added, const analysis::AnalysisOptions& options);
  Examination(const Examination&) = delete;
  Examination& operator=(const Examination&) = delete;
  Examination(Examination&&) = delete;
  Examination& operator=(Examination&&) = delete;
  ~Examination() = default;

  Additions additions;
  std::vector<std::uint32_t> offsets;
  Source source;
  Diagnostics diagnostics;
  Model model;
  Incidence incidence;
  analysis::Analysis analysis;

  /// Whether it solves, with no more surplus statements than one that it adds to.
  bool is_as_sound_as(const Examination& other) const;
  /// How far any point is from where it is in another, as a fraction of the figure's size.
  double distance_from(const Examination& other, bool only_drawn = false) const;
  /// The additions that stand in this range.
  std::optional<std::size_t> addition_in(SourceRange statement) const;

 private:
  std::vector<std::pair<std::uint32_t, std::size_t>> by_offset_;
};

using Examined = std::shared_ptr<const Examination>;

/// Examines drafts, within a budget.
class Examiner {
 public:
  /// `effort` is in equations gone through. However large the file is, it allows a few examinations.
  Examiner(const Draft& draft, std::size_t effort, Cancellation cancellation);

  const Draft& draft() const { return draft_; }
  Examined examine(Additions additions, planning::Method method = planning::Method::Auto);
  /// Additions that agree with a figure which solves as it is sketched must do so too, and need no search.
  void set_hasty(bool hasty) { hasty_ = hasty; }
  bool is_hasty() const { return hasty_; }
  bool spent() const { return work_ >= budget_; }

  /// Adds as many of `offered` to `current` as keep it sound and `acceptable`, the earlier ones first.
  /// With `most_tries`, those that a diagnostic blames get no second try.
  Examined add_what_holds(Examined current, Additions offered,
                          llvm::function_ref<bool(const Examination&)> acceptable,
                          std::size_t most_tries = SIZE_MAX);

 private:
  const Draft& draft_;
  Cancellation cancellation_;
  bool hasty_ = false;
  std::size_t work_ = 0;
  std::size_t budget_;
  /// Styles of completion share their first steps.
  std::deque<std::pair<planning::Method, Examined>> recent_;
};

}  // namespace gcs::completion
