#include "lsp/preview/solutions.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/printing/sketch_update.h"
#include "compiler/solutions.h"
#include "lsp/preview/poses.h"
#include "lsp/preview/sliders.h"
#include "lsp/protocol/json.h"

namespace gcs::lsp::preview {
namespace {

constexpr std::size_t kMostSolutions = 1000;
/// In all the solutions together.
constexpr std::size_t kMostEntities = 500000;

// As fractions of the figure.
constexpr double kUnmoved = 1e-5;
/// A double root is found to the square root of the tolerance, and what is free stays where its rounded
/// `near` puts it.
constexpr double kSameFigure = 3e-4;

}  // namespace

std::shared_ptr<const SolutionList> list_solutions(const Request& request) {
  if (std::shared_ptr<const SolutionList> known = request.snapshot.solutions()) return known;
  const compiler::Compilation compilation =
      request.snapshot.compile_aside({.wants_fixes = false, .cancellation = request.cancellation});
  if (!compilation.plan || !compilation.solved)
    throw ProtocolError(ErrorCode::RequestFailed, "Mend the errors in the text first.");
  const Model& model = compilation.model;
  const std::size_t most = std::clamp<std::size_t>(kMostEntities / model.entities.size(), 2, kMostSolutions);
  const auto list = std::make_shared<SolutionList>();
  const auto take = [&](const Plan& /*plan*/, const Runner& run) {
    request.cancellation.throw_if_requested();
    if (list->solutions.size() == most) return false;
    list->solutions.push_back({sketch_after(model, *compilation.solved, run), measured_by(model, run)});
    return true;
  };
  Runner runner(*compilation.plan);
  const bool solved = runner.run();
  list->complete =
      compiler::for_each_solution(model, runner, solved, take, {.cancellation = request.cancellation});
  if (list->solutions.empty() && solved) take(*compilation.plan, runner);
  request.snapshot.keep(list);
  return list;
}

std::shared_ptr<const Solution> chosen_solution(const Request& request) {
  const std::int64_t index = integer_of(member(request.params, "solution"));
  const std::shared_ptr<const SolutionList> list = request.snapshot.solutions();
  if (!list) return nullptr;
  if (index < 0 || index >= std::ssize(list->solutions))
    throw ProtocolError(ErrorCode::InvalidParams, "there is no such solution");
  return {list, &list->solutions[static_cast<std::size_t>(index)]};
}

// The least change of the text is tried first. A rough `near` of something that has not moved may still
// decide a choice, and so may a rounded digit.
std::optional<std::vector<Edit>> adoption_of(const Request& request, const Sketch& wanted,
                                             const std::vector<Edit>& edits) {
  const compiler::Compilation& present = request.compilation(Extra::Plan);
  if (!present.solved) return std::nullopt;
  const Model& model = present.model;
  std::vector<EntityId> all;
  std::vector<EntityId> moved;
  for (const EntityId id : model.entities.ids()) {
    if (!printing::has_own_sketch(model, id)) continue;
    all.push_back(id);
    if (distance_between(model, *present.solved, wanted, id) > kUnmoved) moved.push_back(id);
  }
  for (const auto& [entities, coarseness] :
       {std::pair(&moved, 30.0), std::pair(&all, 30.0), std::pair(&all, 0.1)}) {
    std::vector<Edit> tried = printing::sketch_update(model, wanted, *entities, coarseness * wanted.size);
    tried.insert(tried.end(), edits.begin(), edits.end());
    std::ranges::stable_sort(tried, {}, [](const Edit& edit) { return edit.range.begin; });
    const compiler::Compilation edited = request.snapshot.compile(
        Source(request.source().name(), apply_edits(request.source().text(), tried)),
        {.wants_plan = false, .wants_fixes = false, .cancellation = request.cancellation});
    if (edited.status >= compiler::Status::Redundant && edited.solved &&
        edited.model.entities.size() == model.entities.size() &&
        distance_between(model, *edited.solved, wanted) <= kSameFigure)
      return tried;
  }
  return std::nullopt;
}

}  // namespace gcs::lsp::preview
