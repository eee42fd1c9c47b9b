// The model that completion works on, which may have datums, and what is loose in it.
#pragma once

#include "compiler/completion/suggestions/precision.h"
#include "compiler/completion/trial.h"
#include "compiler/printing/changes.h"

namespace gcs::completion {

class Subject {
 public:
  /// `diagnostics` are those of the analysis, which must have found no error.
  Subject(const Model& model, const analysis::Analysis& analysis, const Diagnostics& diagnostics,
          Cancellation cancellation);

  /// With no additions.
  const TrialPtr& original() const { return original_; }
  const Model& model() const { return original_->model; }
  const std::vector<analysis::LoosePart>& parts() const { return original_->analysis.loose_parts; }
  const Placer& placer() const { return placer_; }
  const Precision& precision() const { return precision_; }
  printing::PrintedChanges print(std::span<const Addition> additions) const {
    return printing::print(model(), placer_.changes(additions));
  }
  std::string text_of(const Addition& addition) const {
    return printing::constraint_text(model(), addition.as_change());
  }

 private:
  TrialPtr original_;
  Placer placer_;
  Precision precision_;
};

}  // namespace gcs::completion
