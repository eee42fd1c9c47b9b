#include "compiler/completion/subject.h"

#include "compiler/completion/datums.h"

namespace gcs::completion {
namespace {

TrialPtr original_of(const Model& model, const analysis::Analysis& analysis, const Diagnostics& diagnostics,
                     Cancellation cancellation) {
  if (const std::optional<Model> extended = with_datums(model, analysis)) {
    auto trial = std::make_shared<const Trial>(Placer(*extended, {}), Additions(),
                                               analysis::AnalysisOptions{.cancellation = cancellation});
    if (!has_errors(trial->diagnostics)) return trial;
  }
  return std::make_shared<const Trial>(model, analysis, diagnostics);
}

}  // namespace

Subject::Subject(const Model& model, const analysis::Analysis& analysis, const Diagnostics& diagnostics,
                 Cancellation cancellation)
    : original_(original_of(model, analysis, diagnostics, cancellation)),
      placer_(original_->model, parts()),
      precision_(precision_of(original_->incidence, *original_->analysis.solved)) {}

}  // namespace gcs::completion
