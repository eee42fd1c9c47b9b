#include "compiler/completion/free_completion.h"

#include <algorithm>
#include <set>

#include "compiler/completion/fidelity.h"
#include "compiler/completion/joins.h"
#include "compiler/completion/selection.h"
#include "compiler/planning/search.h"

namespace gcs::completion {
namespace {

using Kind = Suggestion::Kind;
using planning::Method;

/// Relations leave the rest of the strain to round values.
constexpr double kStrainOfRelations = 0.89;
/// How many additions are banned from each hard step, round by round.
constexpr std::array<std::size_t, 9> kBans{0, 1, 1, 1, 2, 2, 4, 4, 8};
/// In variables. A larger proposal is judged by its first plan, since the others take long and seldom differ.
constexpr std::size_t kLargestSimplified = 100;
constexpr int kMostRounds = 12;
constexpr std::size_t kMostTries = 6;

/// How the freedom that relations and joins leave is taken.
enum class Dimensioning : std::uint8_t {
  SizesFirst,  ///< Radii and lengths wherever they are, and then one primitive at a time.
  InTurn,      ///< One primitive at a time from the start.
  ByPlaces,    ///< By coordinates, which have no side to be misread off the sketch.
  Anyhow,      ///< The result may be singular, and what has no `near` may move to another solution.
};

class FreeCompletion {
 public:
  FreeCompletion(TrialRunner& trials, const Precision& precision, TrialPtr start)
      : trials_(trials),
        precision_(precision),
        start_(std::move(start)),
        fidelity_(*start_, precision),
        was_hasty_(trials.is_hasty()) {
    trials.set_hasty(start_->analysis.as_sketched);
  }
  FreeCompletion(const FreeCompletion&) = delete;
  FreeCompletion& operator=(const FreeCompletion&) = delete;
  ~FreeCompletion() { trials_.set_hasty(was_hasty_); }

  Finished run(Method method);

 private:
  Figure figure_of(const Trial& trial) const { return {trial.incidence, trial.analysis, precision_}; }
  Selection select(const Figure& figure, Suggestions suggestions) const;
  void ban(const Addition& addition) {
    banned_.emplace(addition.constraint.name, addition.constraint.operands);
  }
  TrialPtr add_relations();
  /// Null if the method does not apply.
  TrialPtr add_joins(TrialPtr current, Method method);
  TrialPtr add_measured(const TrialPtr& current, Additions taken, bool anyhow);
  TrialPtr add_dimensions(TrialPtr current, Dimensioning way);
  bool is_hard(const planning::BuildStep& step) const;
  Finished judge(TrialPtr trial) const;
  /// Bans the least welcome additions in each step that is not explicit. Returns whether there was any.
  bool ban_obstacles(const Trial& trial, std::size_t count);
  /// Finishes it, and keeps the result if that is the best so far.
  TrialPtr propose(const TrialPtr& base, Dimensioning way);
  void propose_designs();
  /// Returns what the method itself added.
  TrialPtr propose_by(Method method);

  TrialRunner& trials_;
  const Precision& precision_;
  TrialPtr start_;
  Fidelity fidelity_;
  bool was_hasty_;
  Finished best_;
  std::set<std::pair<std::string_view, llvm::SmallVector<EntityId, 3>>> banned_;
};

Selection FreeCompletion::select(const Figure& figure, Suggestions suggestions) const {
  std::erase_if(suggestions, [&](const Suggestion& suggestion) {
    return banned_.contains({suggestion.constraint.name, suggestion.constraint.operands});
  });
  return {figure, std::move(suggestions)};
}

TrialPtr FreeCompletion::add_relations() {
  const auto is_faithful = [&](const Trial& tried) {
    return fidelity_.strain(tried) <= kStrainOfRelations && fidelity_.is_regular(tried);
  };
  TrialPtr current = start_;
  std::optional<Figure> figure;
  for (const Lot lot : kLots) {
    // One relation may only be plain once another holds.
    for (int round = 0; round < (lot == Lot::Likeness ? 3 : 2) && current->analysis.dof() > 0; ++round) {
      if (!figure) figure.emplace(current->incidence, current->analysis, precision_);
      Suggestions suggestions = suggest_relations(*figure, lot);
      if (suggestions.empty()) break;
      Selection selection = select(*figure, std::move(suggestions));
      selection.take_up_to(Kind::Level);
      const TrialPtr next =
          trials_.add_what_holds(current, std::move(selection).taken(), is_faithful, kMostTries);
      if (next == current) break;
      figure.reset();
      current = next;
    }
  }
  return current;
}

TrialPtr FreeCompletion::add_measured(const TrialPtr& current, Additions taken, bool anyhow) {
  if (taken.empty()) return current;
  const auto is_regular = [&](const Trial& tried) { return anyhow || fidelity_.is_regular(tried); };
  if (TrialPtr rounded = with_round_values(trials_, *current, taken, fidelity_);
      rounded && is_regular(*rounded))
    return rounded;
  // At a special position the rank misleads, and some of them must go.
  for (Addition& addition : taken) addition.round(1e-9);
  TrialPtr held = trials_.add_what_holds(
      current, taken,
      [&](const Trial& tried) { return fidelity_.strain(tried, anyhow) <= 1 && is_regular(tried); },
      2 * kMostTries);
  // The sketch may show the other side of a dimension than the solution does, and the same side of the next.
  if (held == current) {
    for (const Addition& addition : taken) ban(addition);
    return held;
  }
  taken.assign(held->additions.begin() + std::ssize(current->additions), held->additions.end());
  const TrialPtr rounded =
      trials_.spent() ? nullptr : with_round_values(trials_, *current, std::move(taken), fidelity_);
  return rounded && rounded->analysis.dof() == held->analysis.dof() && is_regular(*rounded) ? rounded : held;
}

// In a figure that is drawn square, a join may say again what is known. The method then chooses another.
TrialPtr FreeCompletion::add_joins(TrialPtr current, Method method) {
  EntityPairs tried;
  for (int round = 0; round < (method == Method::Tree ? 1 : kMostRounds) && current->analysis.dof() > 0;
       ++round) {
    const TrialPtr before = current;
    const Figure figure = figure_of(*before);
    const std::size_t known = tried.size();
    std::optional<Suggestions> joins = suggest_joins(figure, method, tried);
    if (!joins) return nullptr;
    if (tried.size() == known) break;
    Selection selection(figure, std::move(*joins));
    selection.take_up_to(Kind::Needed);
    current = add_measured(before, std::move(selection).taken(), false);
    if (trials_.spent()) break;
  }
  banned_.clear();
  return current;
}

TrialPtr FreeCompletion::add_dimensions(TrialPtr current, Dimensioning way) {
  for (int round = 0; round < kMostRounds && current->analysis.dof() > 0; ++round) {
    const TrialPtr before = current;
    const Figure figure = figure_of(*before);
    Suggestions suggestions = suggest_dimensions(figure);
    for (Suggestion& suggestion : suggestions) {
      if (way == Dimensioning::ByPlaces && suggestion.kind != Kind::Place)
        suggestion = {Kind::Last, static_cast<double>(suggestion.kind), std::move(suggestion.constraint)};
    }
    Selection selection = select(figure, std::move(suggestions));
    selection.take_up_to(way == Dimensioning::SizesFirst ? Kind::Length : Kind::Drive);
    selection.hold_one_by_one();
    const std::size_t bans = banned_.size();
    current = add_measured(before, std::move(selection).taken(), way == Dimensioning::Anyhow);
    if (current != before ? round >= 2 && trials_.spent() : banned_.size() == bans || trials_.spent()) break;
  }
  return current;
}

bool FreeCompletion::is_hard(const planning::BuildStep& step) const {
  // Which part of a floating figure is the loose one is a matter of view.
  return step.step_class != StepClass::Explicit &&
         (start_->model.floating ||
          std::ranges::any_of(step.entities, [&](EntityId id) { return trials_.placer().is_loose(id); }));
}

Finished FreeCompletion::judge(TrialPtr trial) const {
  Finished finished{std::move(trial)};
  const planning::Construction* construction = finished.trial->analysis.construction.get();
  if (construction == nullptr) return finished;
  const std::unique_ptr<planning::Construction> simpler =
      finished.trial->analysis.dof() == 0 && construction->graph.variables.size() <= kLargestSimplified
          ? planning::find_simpler(finished.trial->incidence, *construction)
          : nullptr;
  for (const planning::BuildStep& step : (simpler ? *simpler : *construction).steps) {
    if (!is_hard(step)) continue;
    const std::size_t unknowns = step.unknowns.value_or(step.outputs.size());
    finished.most_unknowns = std::max(finished.most_unknowns, unknowns);
    if (step.step_class == StepClass::Numeric)
      finished.most_numeric = std::max(finished.most_numeric, unknowns);
    ++finished.hard_steps;
  }
  return finished;
}

bool FreeCompletion::ban_obstacles(const Trial& trial, std::size_t count) {
  if (!trial.analysis.construction) return false;
  const planning::Construction& construction = *trial.analysis.construction;
  const std::size_t before = banned_.size();
  for (const planning::BuildStep& step : construction.steps) {
    if (!is_hard(step)) continue;
    std::vector<std::size_t> involved;
    construction.causes.walk(step.cause, [&](planning::CauseId id) {
      const planning::Cause& cause = construction.causes[id];
      const StatementId statement =
          cause.equation ? construction.graph.equations[cause.equation].statement : StatementId();
      const std::optional<std::size_t> index =
          statement ? trial.addition_at(trial.model.origin(statement)) : std::nullopt;
      if (index && *index >= start_->additions.size()) involved.push_back(*index);
      return !cause.built;
    });
    sort_unique(involved);
    for (const std::size_t index : llvm::makeArrayRef(involved).take_back(count)) ban(trial.additions[index]);
  }
  return banned_.size() > before;
}

TrialPtr FreeCompletion::propose(const TrialPtr& base, Dimensioning way) {
  // A later proposal is plainer, so it must have smaller steps, and not just fewer.
  const auto cost = [](const Finished& finished) {
    return std::tuple(finished.trial->analysis.dof(), finished.most_unknowns, finished.most_numeric);
  };
  const Finished finished = judge(add_dimensions(base, way));
  if (cost(finished) < cost(best_)) best_ = finished;
  return finished.trial;
}

void FreeCompletion::propose_designs() {
  const auto is_settled = [&] { return best_.is_explicit() || trials_.spent(); };
  TrialPtr related;
  TrialPtr designed;
  for (const std::size_t count : kBans) {
    if (designed && (is_settled() || !ban_obstacles(*designed, count))) break;
    related = add_relations();
    designed = propose(related, Dimensioning::SizesFirst);
    if (!is_settled()) propose(related, Dimensioning::InTurn);
  }
  banned_.clear();
  if (!is_settled() && related != start_) propose(add_joins(related, Method::DTree), Dimensioning::InTurn);
}

TrialPtr FreeCompletion::propose_by(Method method) {
  banned_.clear();
  TrialPtr joined = add_joins(start_, method);
  if (joined) propose(joined, Dimensioning::InTurn);
  return joined;
}

Finished FreeCompletion::run(Method method) {
  best_ = judge(start_);
  if (start_->analysis.dof() == 0) return best_;
  const TrialPtr joined = method != Method::Auto ? propose_by(method) : nullptr;
  if (!joined) propose_designs();
  // Whatever they cost, so that no method does better than the default.
  for (const Method other : {Method::Tree, Method::DTree, Method::Reduction}) {
    if (!joined && !best_.is_explicit()) trials_.with_own_budget([&] { propose_by(other); });
  }
  for (const Dimensioning way : {Dimensioning::InTurn, Dimensioning::ByPlaces, Dimensioning::Anyhow}) {
    banned_.clear();
    if (best_.trial->analysis.dof() > 0) propose(start_, way);
  }
  best_.joined = joined;
  return best_;
}

}  // namespace

Finished complete_freely(TrialRunner& trials, const Precision& precision, const TrialPtr& start,
                         Method method) {
  return FreeCompletion(trials, precision, start).run(method);
}

}  // namespace gcs::completion
