#include "compiler/compiler.h"

#include <algorithm>
#include <array>

#include "compiler/analysis/analysis.h"
#include "compiler/analysis/params.h"
#include "compiler/codegen/emission.h"
#include "compiler/completion/completion.h"
#include "compiler/fixes.h"
#include "compiler/model/instances.h"
#include "compiler/planning/generalization/generalization.h"
#include "compiler/semantics/build_model.h"
#include "solver/runner.h"

namespace gcs::compiler {
namespace {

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

void compile_figure(const CompileOptions& options, Compilation& compilation) {
  const Model& model = compilation.model;
  Diagnostics& diagnostics = compilation.diagnostics;
  const Diagnostics earlier = diagnostics;
  if (!has_errors(diagnostics)) analysis::report_unused_params(model, diagnostics);
  const Incidence incidence(model);
  analysis::Analysis analysis = analysis::analyze(
      incidence, {.method = options.method, .cancellation = options.cancellation}, diagnostics);
  if (options.wants_fixes) add_fixes(model, analysis, earlier, options.cancellation, diagnostics);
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
  if (options.completion) {
    compilation.completion = completion::complete(model, analysis, diagnostics, *options.completion);
    tell_instances(model, compilation.completion->notes);
  }

  const bool fragile = analysis::may_be_fragile(*analysis.construction);
  if (!options.wants_plan && !fragile) return;
  if (options.wants_plan && options.method == planning::Method::Auto) {
    if (auto simpler = planning::find_simpler(incidence, *analysis.construction))
      analysis.construction = std::move(simpler);
  }
  analysis.construction = planning::generalization::generalize(
      incidence, options.method, std::move(analysis.construction), compilation.dof > 0);
  Plan plan = codegen::emit_plan(*analysis.construction);
  if (fragile) analysis::report_fragile_params(model, plan, diagnostics);
  if (options.wants_plan) compilation.plan = std::move(plan);
}

bool runs_with(const Plan& plan, const semantics::Settings& settings) {
  Runner runner(plan);
  for (const auto& [name, value] : settings) {
    if (const std::optional<std::size_t> param = plan.find_param(name)) runner.set(*param, value);
  }
  return runner.run();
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
    case Code::Violated:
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
  if (compilation.status == Status::Well &&
      std::ranges::all_of(compilation.model.entities, &Entity::built_in))
    return "nothing to constrain";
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

// A count is put in before the figure is compiled, and may bring further params with it. The other values are
// left to the run, which keeps the shape of the sketch, unless the figure needs them to be compiled at all.
Compilation compile(const Source& source, const CompileOptions& options) {
  semantics::BuildOptions building{.patterns = options.patterns, .read = options.read};
  const auto take_settings = [&](const Model& model, bool only_counts) {
    const std::size_t known = building.settings.size();
    for (const Param& param : model.params) {
      if (!options.setting || (only_counts && !param.count) ||
          llvm::is_contained(llvm::make_first_range(building.settings), param.name))
        continue;
      if (const std::optional<double> value = options.setting(model, param))
        building.settings.emplace_back(param.name, *value);
    }
    return building.settings.size() > known;
  };
  const auto build_and_compile = [&](bool only_counts) {
    while (true) {
      Diagnostics diagnostics;
      Model model = semantics::build_model(source, diagnostics, building);
      if (!take_settings(model, only_counts))
        return compile(std::move(model), std::move(diagnostics), options);
    }
  };
  Compilation compilation = build_and_compile(true);
  const bool has_counts = !building.settings.empty();
  const bool may_give_way = compilation.plan && compilation.dof > 0 && !compilation.model.limits.empty();
  if ((!may_give_way && (compilation.plan || !has_counts)) || !take_settings(compilation.model, false) ||
      (may_give_way && runs_with(*compilation.plan, building.settings)))
    return compilation;
  Compilation again = build_and_compile(false);
  return again.plan || !compilation.plan ? std::move(again) : std::move(compilation);
}

Compilation compile(Model model, Diagnostics diagnostics, const CompileOptions& options) {
  Compilation compilation{
      .model = std::move(model), .diagnostics = std::move(diagnostics), .status = Status::Well};
  if (!cut_flood_short(compilation.diagnostics)) compile_figure(options, compilation);
  tell_instances(compilation.model, compilation.diagnostics);
  std::ranges::stable_sort(compilation.diagnostics, {}, &Diagnostic::origin);
  for (const Diagnostic& diagnostic : compilation.diagnostics)
    compilation.status = std::min(compilation.status, status_of(diagnostic));
  return compilation;
}

}  // namespace gcs::compiler
