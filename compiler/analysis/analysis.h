// Solves a model, and finds what is free, surplus or impossible in it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "compiler/analysis/freedom.h"
#include "compiler/analysis/impasse.h"
#include "compiler/analysis/repairs.h"

namespace gcs::analysis {

struct AnalysisOptions {
  planning::Method method = planning::Method::Auto;
  /// Tries the sketch's own choices alone, and names the statements at the first fault without looking into
  /// it.
  bool hasty = false;
  Cancellation cancellation;
};

struct Analysis {
  /// Of the whole model; none if some of its constraints cannot hold, or a measure has no value.
  std::unique_ptr<planning::Construction> construction;
  /// Where everything lies, with the statements that cannot hold set aside.
  std::optional<Sketch> solved;
  std::vector<LoosePart> loose_parts;
  std::vector<Repair> repairs;  ///< Each mends its own group, but may not help the whole figure.
  bool as_sketched = false;     ///< Whether the first attempt solved it.
  std::size_t work = 0;         ///< In equations gone through.

  int dof() const {
    int sum = 0;
    for (const LoosePart& part : loose_parts) sum += part.dof;
    return sum;
  }
};

/// Where its warning goes.
Origin place_of(const Model& model, const LoosePart& part);

/// If `diagnostics` has errors already, the model lacks their statements, and what may be loose for that
/// reason is not reported.
Analysis analyze(const Incidence& incidence, const AnalysisOptions& options, Diagnostics& diagnostics);

}  // namespace gcs::analysis
