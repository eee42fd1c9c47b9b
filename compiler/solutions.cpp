#include "compiler/solutions.h"

#include <algorithm>

#include "compiler/codegen/emission.h"
#include "compiler/codegen/plan_words.h"
#include "compiler/planning/enumeration.h"
#include "compiler/planning/roots/root_finder.h"
#include "compiler/planning/search.h"
#include "compiler/semantics/build_model.h"

namespace gcs::compiler {

namespace {

Model model_from_statements(const Plan& plan, Diagnostics& diagnostics) {
  std::string text;
  for (const PlanStatement& statement : plan.statements) text += codegen::text_of(statement) + '\n';
  return semantics::build_model({plan.source_name, text}, diagnostics,
                                {.read = [](const std::string&) { return semantics::ReadFile(); }});
}

// A plan never reads the disk, and has the library as it was when it was compiled.
Model model_from_sources(const Plan& plan, Diagnostics& diagnostics) {
  const auto read = [&](const std::string& path) -> semantics::ReadFile {
    auto found = std::ranges::find(plan.sources, path, &PlanSource::name);
    // The plan names its files from the source's folder, which a path may leave and enter again.
    if (found == plan.sources.end()) {
      found = std::ranges::find_if(
          plan.sources, [&](const PlanSource& source) { return path.ends_with('/' + source.name); });
    }
    return {found != plan.sources.end() ? std::optional(Source(path, found->text)) : std::nullopt};
  };
  const std::optional<Source> library = read(std::string(semantics::kLibraryName)).source;
  return semantics::build_model({plan.sources[0].name, plan.sources[0].text}, diagnostics,
                                {.read = read, .library = library ? &*library : nullptr});
}

/// None if the plan's statements are not those of its entities and params.
std::optional<Model> model_of(const Plan& plan) {
  Diagnostics diagnostics;
  Model model =
      plan.sources.empty() ? model_from_statements(plan, diagnostics) : model_from_sources(plan, diagnostics);
  const auto declared =
      static_cast<std::size_t>(std::ranges::count(model.entities, false, &Entity::built_in));
  const bool fits = declared == plan.entities.size() && model.params.size() == plan.params.size() &&
                    model.space == plan.space;
  return fits && !has_errors(diagnostics) ? std::optional(std::move(model)) : std::nullopt;
}

bool list_solutions(const Model& model, const Runner& runner, bool solved, TakeSolution take,
                    planning::roots::RootFinder& finder) {
  const Incidence incidence(model);
  Sketch first = read_sketch(incidence);
  if (solved) {
    first = sketch_after(model, std::move(first), runner);
  } else {
    const planning::SearchOptions options{.cancellation = finder.effort().cancellation, .finder = &finder};
    planning::SearchResult found = planning::search(incidence, first, options);
    if (!found.attempt.solves()) return found.exhaustive;
    first =
        planning::unfold(incidence, first, std::move(found.attempt), options).construction->solved_sketch();
  }
  bool all_ran = true;
  const auto run = [&](const planning::Construction& construction) {
    const Plan other = codegen::emit_plan(construction);
    Runner other_runner(other);
    if (other_runner.run()) return take(other, other_runner);
    all_ran = false;
    return true;
  };
  return for_each_solution(incidence, first, planning::Method::Auto, finder, run) && all_ran;
}

}  // namespace

bool for_each_solution(const Plan& plan, const Runner& runner, bool solved, TakeSolution take,
                       const SolutionOptions& options) {
  if (std::optional<Model> model = model_of(plan))
    return for_each_solution(std::move(*model), runner, solved, take, options);
  if (solved) take(plan, runner);
  return false;
}

bool for_each_solution(Model model, const Runner& runner, bool solved, TakeSolution take,
                       const SolutionOptions& options) {
  for (const ParamId id : model.params.ids()) model.params[id].setting = runner.param(id.index);
  planning::roots::RootFinder finder(
      {options.path_limit, options.threads, options.cancellation, options.progress});
  const bool complete = list_solutions(model, runner, solved, take, finder);
  if (options.reached_path_limit != nullptr) *options.reached_path_limit = finder.effort().ran_out;
  return complete;
}

}  // namespace gcs::compiler
