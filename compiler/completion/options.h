// What is asked of completion, and what it gives.
#pragma once

#include <string>
#include <vector>

#include "compiler/support/cancellation.h"
#include "compiler/support/diagnostic.h"

namespace gcs::completion {

struct CompletionOptions {
  const Source* from = nullptr;  ///< A file whose constraints are candidates too.
  bool candidates_only = false;
  /// Takes as many candidates as are independent, even if the plan is then not explicit.
  bool any = false;
  Cancellation cancellation;
};

struct Completion {
  std::vector<std::string> added;
  std::vector<Edit> edits;
  int dof = 0;  ///< What is left.
  Diagnostics notes;
  Diagnostics notes_on_other;  ///< About `from`. If one is an error, nothing is added.
};

}  // namespace gcs::completion
