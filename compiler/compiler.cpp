#include "compiler/compiler.h"

#include <algorithm>
#include <array>

#include "compiler/analysis/analysis.h"
#include "compiler/analysis/params.h"
#include "compiler/codegen/emission.h"
#include "compiler/completion/completion.h"
#include "compiler/planning/generalization/generalization.h"
#include "compiler/printing/changes.h"
#include "compiler/printing/sketch_update.h"
#include "compiler/semantics/build_model.h"

namespace gcs::compiler {
namespace {

/// What may be compiled again to try repairs out, with a model counted as the bytes of its source.
constexpr std::size_t kRepairTrialBudget = 40000;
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

/// Each repair mends its own group. Only compiling the changed model shows whether it also helps the figure,
/// and those that do become fixes. `earlier` are the diagnostics from before the analysis.
void add_repairs(const Model& model, std::vector<analysis::Repair> repairs, const Diagnostics& earlier,
                 Cancellation cancellation, Diagnostics& diagnostics) {
  std::ranges::stable_sort(
      repairs, {}, [&](const analysis::Repair& repair) { return diagnostics[repair.diagnostic].origin; });
  std::size_t spent = 0;
  const auto helps = [&](const Change& change, Status fault) {
    Diagnostics after = earlier;
    ModelBuilder builder(model, after);
    builder.apply(change);
    const Model changed = std::move(builder).finish();
    const std::size_t work =
        analysis::analyze(Incidence(changed), {.cancellation = cancellation}, after).work;
    spent += static_cast<std::size_t>(kBytesPerEquation * static_cast<double>(work));
    return count_of(after, fault) < count_of(diagnostics, fault) &&
           count_of(after, Status::Invalid) <= count_of(diagnostics, Status::Invalid);
  };
  for (analysis::Repair& repair : repairs) {
    Diagnostic& diagnostic = diagnostics[repair.diagnostic];
    spent += model.sources[kMainFile].text().size();
    if (spent > kRepairTrialBudget || helps(repair.change, status_of(diagnostic)))
      diagnostic.fixes.push_back(
          {std::move(repair.title), printing::print(model, {&repair.change, 1}).edits});
  }
}

void add_sketch_update(const Model& model, const analysis::Analysis& analysis, Diagnostics& diagnostics) {
  const auto left = std::ranges::find(diagnostics, Code::LeftSketch, &Diagnostic::code);
  if (left == diagnostics.end()) return;
  if (std::vector<Edit> edits = printing::sketch_update(model, *analysis.solved); !edits.empty())
    left->fixes.push_back({"Update the sketch to this solution", std::move(edits)});
}

void compile_figure(const CompileOptions& options, Compilation& compilation) {
  const Model& model = compilation.model;
  Diagnostics& diagnostics = compilation.diagnostics;
  const Diagnostics earlier = diagnostics;
  if (!has_errors(diagnostics)) analysis::report_unused_params(model, diagnostics);
  const Incidence incidence(model);
  analysis::Analysis analysis = analysis::analyze(
      incidence, {.method = options.method, .cancellation = options.cancellation}, diagnostics);
  if (options.wants_fixes) {
    add_repairs(model, std::move(analysis.repairs), earlier, options.cancellation, diagnostics);
    add_sketch_update(model, analysis, diagnostics);
  }
  for (const analysis::LoosePart& part : analysis.loose_parts) {
    compilation.dof += part.dof;
    compilation.free.insert(compilation.free.end(), part.entities.begin(), part.entities.end());
  }
  std::ranges::sort(compilation.free, {}, [&](EntityId id) { return model.entities[id].origin; });
  compilation.solved = analysis.solved;
  compilation.loose_parts = analysis.loose_parts;
  if (has_errors(diagnostics)) return;
  if (options.wants_fixes && options.wants_suggestions)
    completion::add_completion_fixes(model, analysis, diagnostics, options.cancellation);
  if (options.completion) compilation.completion = completion::complete(model, analysis, *options.completion);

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
  Diagnostics diagnostics;
  Model model = semantics::build_model(source, diagnostics, options.patterns);
  return compile(std::move(model), std::move(diagnostics), options);
}

Compilation compile(Model model, Diagnostics diagnostics, const CompileOptions& options) {
  Compilation compilation{
      .model = std::move(model), .diagnostics = std::move(diagnostics), .status = Status::Well};
  if (!cut_flood_short(compilation.diagnostics)) compile_figure(options, compilation);
  std::ranges::stable_sort(compilation.diagnostics, {}, &Diagnostic::origin);
  for (const Diagnostic& diagnostic : compilation.diagnostics)
    compilation.status = std::min(compilation.status, status_of(diagnostic));
  return compilation;
}

}  // namespace gcs::compiler
