#include "compiler/compiler.h"

#include <algorithm>
#include <array>

#include "compiler/analysis/analysis.h"
#include "compiler/analysis/params.h"
#include "compiler/codegen/emission.h"
#include "compiler/completion/completion.h"
#include "compiler/planning/generalization/generalization.h"
#include "compiler/semantics/build_model.h"

namespace gcs::compiler {
namespace {

/// The bytes of source that may be compiled again to try fixes out.
constexpr std::size_t kFixTrialBudget = 40000;
/// An equation that a search goes through takes about as long as this many bytes.
constexpr double kBytesPerEquation = 0.25;

std::size_t count_of(const Diagnostics& diagnostics, Status status) {
  std::size_t count = 0;
  for (const Diagnostic& diagnostic : diagnostics)
    count += status_of(diagnostic) == status ? diagnostic.count : 0;
  return count;
}

/// Returns whether there was one.
bool cut_flood_short(Diagnostics& diagnostics) {
  constexpr std::size_t kMostErrors = 100;
  if (diagnostics.size() <= kMostErrors) return false;
  const Origin next = diagnostics[kMostErrors].origin;
  diagnostics.resize(kMostErrors);
  diagnostics.push_back(
      {Code::Unsupported, next,
       "there are more than " + std::to_string(kMostErrors) + " errors; those from here on are not shown"});
  return true;
}

void compile_figure(const Source& source, const CompileOptions& options, Compilation& compilation,
                    std::size_t& work) {
  const Model& model = compilation.model;
  Diagnostics& diagnostics = compilation.diagnostics;
  if (!has_errors(diagnostics)) analysis::report_unused_params(model, diagnostics);
  const Incidence incidence(model);
  analysis::Analysis analysis = analysis::analyze(
      incidence, {.method = options.method, .cancellation = options.cancellation}, diagnostics);
  work = analysis.work;
  for (const analysis::LoosePart& part : analysis.loose_parts) {
    compilation.dof += part.dof;
    compilation.free.insert(compilation.free.end(), part.entities.begin(), part.entities.end());
  }
  std::ranges::sort(compilation.free, {}, [&](EntityId id) { return model.entities[id].origin; });
  compilation.solved = analysis.solved;
  compilation.loose_parts = analysis.loose_parts;
  if (has_errors(diagnostics)) return;
  if (options.wants_fixes && options.wants_suggestions)
    completion::add_completion_fixes(source, model, analysis, diagnostics, options.cancellation);
  if (options.completion)
    compilation.completion = completion::complete(source, model, analysis, *options.completion);

  const bool fragile = analysis::may_be_fragile(*analysis.construction);
  if (!options.wants_plan && !fragile) return;
  if (options.wants_plan && options.method == planning::Method::Auto)
    analysis.construction = planning::simplify(incidence, std::move(analysis.construction));
  analysis.construction = planning::generalization::generalize(
      incidence, options.method, std::move(analysis.construction), compilation.dof > 0);
  Plan plan = codegen::emit_plan(*analysis.construction);
  if (fragile) analysis::report_fragile_params(model, plan, diagnostics);
  if (options.wants_plan) compilation.plan = std::move(plan);
}

Compilation compile_counted(const Source& source, const CompileOptions& options, std::size_t& work) {
  Compilation compilation;
  Diagnostics& diagnostics = compilation.diagnostics;
  compilation.model = semantics::build_model(source, diagnostics, options.patterns);
  if (!cut_flood_short(diagnostics)) compile_figure(source, options, compilation, work);
  std::ranges::stable_sort(diagnostics, {}, [](const Diagnostic& diagnostic) { return diagnostic.origin; });

  compilation.status = Status::Well;
  for (Diagnostic& diagnostic : diagnostics) {
    compilation.status = std::min(compilation.status, status_of(diagnostic));
    if (!options.wants_fixes && status_of(diagnostic) != Status::Invalid) diagnostic.fixes.clear();
  }
  return compilation;
}

// Each fix mends its own group. Whether it also helps the file can only be seen by compiling that.
void drop_fixes_that_fail(const Source& source, Diagnostics& diagnostics) {
  std::size_t spent = 0;
  for (Diagnostic& diagnostic : diagnostics) {
    const Status fault = status_of(diagnostic);
    if (fault == Status::Invalid || fault > Status::Redundant) continue;
    std::erase_if(diagnostic.fixes, [&](const Fix& fix) {
      spent += source.text().size();
      if (spent > kFixTrialBudget) return false;
      const Source fixed(source.name(), apply_edits(source.text(), fix.edits));
      std::size_t work = 0;
      const Diagnostics after =
          compile_counted(fixed, {.wants_plan = false, .wants_fixes = false}, work).diagnostics;
      spent += static_cast<std::size_t>(kBytesPerEquation * static_cast<double>(work));
      return count_of(after, fault) >= count_of(diagnostics, fault) ||
             count_of(after, Status::Invalid) > count_of(diagnostics, Status::Invalid);
    });
  }
}

}  // namespace

std::string_view name_of(Status status) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"invalid", "conflict", "unsolvable", "redundant", "under", "well"});
  return kNames[static_cast<std::size_t>(status)];
}

Status status_of(const Diagnostic& diagnostic) {
  switch (diagnostic.code) {
    case Code::Conflict:
      return Status::Conflict;
    case Code::Unsolvable:
      return Status::Unsolvable;
    case Code::Redundant:
      return Status::Redundant;
    case Code::Under:
      return Status::Under;
    default:
      return severity_of(diagnostic.code) == Severity::Error ? Status::Invalid : Status::Well;
  }
}

std::string summary_of(const Compilation& compilation) {
  constexpr auto kWords =
      std::to_array<std::string_view>({"has errors", "constraints conflict", "no solution",
                                       "redundant constraints", "under-constrained", "fully constrained"});
  std::string text(kWords[static_cast<std::size_t>(compilation.status)]);
  if (compilation.status >= Status::Redundant && compilation.dof > 0) {
    text += ", " + std::to_string(compilation.dof) + (compilation.dof == 1 ? " degree" : " degrees") +
            " of freedom";
  }
  const bool placed = !compilation.model.floating || compilation.status < Status::Redundant;
  return placed ? text : text + " (floating)";
}

Compilation compile(const Source& source, const CompileOptions& options) {
  std::size_t work = 0;
  Compilation compilation = compile_counted(source, options, work);
  drop_fixes_that_fail(source, compilation.diagnostics);
  return compilation;
}

}  // namespace gcs::compiler
