// Adds the constraints that finish a figure.
#pragma once

#include "compiler/analysis/analysis.h"
#include "compiler/completion/options.h"

namespace gcs::completion {

/// `diagnostics` are those of the analysis, which must have found no error.
Completion complete(const Model& model, const analysis::Analysis& analysis, const Diagnostics& diagnostics,
                    const CompletionOptions& options = {});

/// How the title of the fix that finishes the file begins.
inline constexpr std::string_view kWholeFileTitle = "Finish the whole file with ";

/// Gives each `under` diagnostic a fix that finishes its part, single constraints to choose from, and one
/// that finishes the file.
void add_completion_fixes(const Model& model, const analysis::Analysis& analysis, Diagnostics& diagnostics,
                          Cancellation cancellation);

}  // namespace gcs::completion
