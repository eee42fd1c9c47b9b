// The compiler's entry point, for the command line and the server alike.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/analysis/freedom.h"
#include "compiler/completion/options.h"
#include "compiler/planning/method.h"
#include "compiler/semantics/imports.h"
#include "compiler/support/source.h"
#include "solver/plan.h"

namespace gcs::syntax {
class PatternCache;
}

namespace gcs::compiler {

/// The first of these that applies.
enum class Status : std::uint8_t { Invalid, Conflict, Unsolvable, Redundant, Under, Well };

std::string_view name_of(Status status);
/// The status that it brings about.
Status status_of(const Diagnostic& diagnostic);

struct CompileOptions {
  planning::Method method = planning::Method::Auto;
  bool wants_plan = true;
  /// Without this, the diagnostics about the figure have no fixes.
  bool wants_fixes = true;
  /// The fixes for what is loose, which take several times as long as all else.
  bool wants_suggestions = false;
  std::optional<completion::CompletionOptions> completion;
  Cancellation cancellation;  ///< Makes `compile` throw `Cancelled`.
  /// Keeps the parser's work from one version of a file to the next.
  syntax::PatternCache* patterns = nullptr;
  semantics::FileReader read;  ///< Without one, imports come from the disk.
  /// The value, if any, that the plan is going to be run with in place of a param's default. It is compiled
  /// in where a run could not take it: for a count, and where a limit has to move what is free.
  std::function<std::optional<double>(const Model&, const Param&)> setting;
};

struct Compilation {
  Model model;
  /// If it is wanted, there is one unless a diagnostic is an error. It runs with the params' defaults.
  std::optional<Plan> plan;
  Diagnostics diagnostics;  ///< In the order of the file.

  Status status = Status::Invalid;
  /// The ways in which the figure can move, and what takes part. Statements with errors do not count.
  int dof = 0;
  std::vector<EntityId> free;
  std::vector<analysis::LoosePart> loose_parts;
  /// Where everything lies, without the statements that have errors or cannot hold.
  std::optional<Sketch> solved;
  /// If it was asked for, there is one unless a diagnostic is an error.
  std::optional<completion::Completion> completion;
};

Compilation compile(const Source& source, const CompileOptions& options = {});
/// Of a model that is built already, with the diagnostics from building it.
Compilation compile(Model model, Diagnostics diagnostics, const CompileOptions& options = {});

/// "under-constrained, 2 degrees of freedom"
std::string summary_of(const Compilation& compilation);

}  // namespace gcs::compiler
