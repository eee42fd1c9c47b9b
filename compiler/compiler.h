// The compiler's entry point, for the command line and the server alike.
#pragma once

#include <optional>

#include "compiler/model/model.h"
#include "compiler/planning/method.h"
#include "compiler/syntax/diagnostic.h"
#include "compiler/syntax/source.h"
#include "solver/plan.h"

namespace gcs {

struct CompileOptions {
  Method method = Method::Auto;
};

struct Compilation {
  Model model;
  /// There is one if no diagnostic is an error, and it then runs with the params' defaults.
  std::optional<Plan> plan;
  Diagnostics diagnostics;
};

Compilation compile(const Source& source, const CompileOptions& options = {});

}  // namespace gcs
