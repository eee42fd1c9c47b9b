#include "compiler/analysis/impasse.h"

#include <algorithm>
#include <cmath>

#include "compiler/analysis/disagreement.h"
#include "compiler/analysis/flood.h"
#include "compiler/analysis/minimal_subset.h"
#include "compiler/analysis/redundancy.h"
#include "compiler/planning/folds.h"
#include "compiler/planning/roots/root_finder.h"
#include "compiler/planning/step_words.h"
#include "solver/run/verdict.h"

namespace gcs::analysis {
namespace {

// In equations gone through.
constexpr std::size_t kQuickSearch = 600;
constexpr std::size_t kFullSearch = 100000;
constexpr std::size_t kExcerptSearch = 3000;
/// For all the attempts at the whole figure that follow the first.
constexpr std::size_t kRetryBudget = 1000000;

/// What homotopy may take on, for a whole compilation: the editor waits for it.
constexpr std::size_t kMostListedUnknowns = 16;
constexpr std::size_t kMostPaths = 6000;

/// Each search that gives up is slow, and mostly runs into the same fault as the one before.
constexpr int kMostGivenUp = 3;

constexpr std::size_t kUnfoldingSearch = 20000;

/// As a fraction of the sketch's size.
constexpr double kFar = 0.2;
constexpr int kQuickIterations = 12;
constexpr std::size_t kFirstPrefix = 6;
constexpr std::size_t kNeighbourhood = 32;
constexpr std::size_t kMostMinimized = 80;

/// The statements that a fault depends on, nearest first.
Group cone_of(const StatementIndex& index, const planning::Construction& construction,
              const planning::Condition& condition) {
  std::vector<EquationId> equations;
  construction.causes.walk(condition.cause, [&](planning::CauseId id) {
    if (construction.causes[id].equation) equations.push_back(construction.causes[id].equation);
    return true;
  });
  Group cone = statements_of(index, construction.graph, equations);
  // A body may be held by coincidences alone, which have no equations.
  llvm::DenseSet<std::uint32_t> taken;
  for (const EquationId id : equations) taken.insert(construction.graph.equations[id].statement.index);
  for (const EntityId member : index.model().entities.ids()) {
    const Entity& entity = index.model().entities[member];
    if (!entity.body || !taken.contains(entity.statement.index)) continue;
    std::ranges::copy_if(index.statements_at(member), std::back_inserter(cone),
                         [&](StatementId id) { return taken.insert(id.index).second; });
  }
  if (condition.statement && !index.entities(condition.statement).empty()) {
    std::erase(cone, condition.statement);
    cone.insert(cone.begin(), condition.statement);
  }
  return cone;
}

std::string reason_of(const planning::ConstructionAttempt& attempt) {
  const planning::Fault& fault = *attempt.fault;
  if (!fault.message.empty()) return fault.message;
  const planning::Construction& construction = *attempt.construction;
  return run::describe_failure(
      fault.condition.kind, planning::Narration(construction).subject(fault.condition),
      fault.condition.term.value(), construction.graph.model->unit, fault.condition.problem);
}

std::string degeneracy_of(const planning::ConstructionAttempt& attempt, StatementId statement) {
  if (!attempt.fault) return {};
  const planning::Condition& condition = attempt.fault->condition;
  if (condition.kind != CheckKind::Positive && condition.kind != CheckKind::Defined) return {};
  return statements_of(*attempt.construction, condition) == std::vector{statement} ? reason_of(attempt) : "";
}

// A sketch that is vague about a side may have been misread. A proper figure that satisfies a surplus
// statement exactly is then meant, unless the one in which that disagrees is plainly nearer to the sketch.
bool is_as_sketched(const Incidence& incidence, const Sketch& sketch, const planning::Construction& solution,
                    const Sketch& disagreeing) {
  const bool proper = planning::find_folds(incidence, solution, sketch, 1e-3).none();
  return planning::distance_from(incidence.model(), sketch, solution.solved_sketch()) <
         (proper ? 2 : 0.5) * planning::distance_from(incidence.model(), sketch, disagreeing);
}

class ImpasseFinder {
 public:
  ImpasseFinder(const Incidence& incidence, const StatementIndex& index, planning::Method method,
                Cancellation cancellation)
      : incidence_(incidence),
        index_(index),
        method_(method),
        cancellation_(cancellation),
        sketch_(read_sketch(incidence)),
        drawn_(planning::is_drawn(incidence.model(), sketch_)),
        finder_(
            {.path_limit = kMostPaths, .cancellation = cancellation, .most_unknowns = kMostListedUnknowns}) {}

  Outcome run();

 private:
  /// Returns whether it has shown that there is no solution.
  bool attempt(std::size_t budget);
  planning::SearchResult solve(const Group& group) const {
    return solve_excerpt(index_.excerpt({.enforced = group}), sketch_);
  }
  /// Adds the statements that merge the group's points, since those have no equations to be found by.
  Group with_coincidences(Group group) const;
  /// The shortest start of `ordered` that has no solution, of those that double in length.
  std::optional<Impasse> infeasible_prefix(const Group& ordered, std::size_t length) const;
  /// The nearest statements that the first depends on at the sketch, if those have no solution.
  std::optional<Impasse> infeasible_circuit(const Group& ordered) const;
  Group suspects() const;
  void minimize(Impasse& impasse);
  std::optional<Impasse> disagreement();
  std::optional<Impasse> next_impasse();
  /// For suspects that have a solution by themselves.
  Impasse wider_impasse(Group cone);
  void record(Impasse impasse);
  /// Takes what has been built as the solution, if it only fails by what is set aside.
  bool stands();
  /// Whether the solution is one that an iteration may have found by leaving the sketch's branch.
  bool may_have_strayed() const;

  const Incidence& incidence_;
  const StatementIndex& index_;
  planning::Method method_;
  Cancellation cancellation_;
  Sketch sketch_;
  bool drawn_;
  planning::roots::RootFinder finder_;
  Outcome outcome_;
  llvm::DenseSet<std::uint32_t> set_aside_;
  llvm::DenseSet<std::uint32_t> restored_;
  llvm::DenseSet<std::uint32_t> with_equations_;
  std::size_t search_budget_ = kFullSearch;
  std::size_t work_ = 0;
};

bool ImpasseFinder::attempt(std::size_t budget) {
  outcome_.attempt = {};
  outcome_.rest.reset();
  if (!set_aside_.empty()) outcome_.rest = rest_of(index_, set_aside_);
  const Incidence& incidence = outcome_.rest ? outcome_.rest->incidence() : incidence_;
  planning::SearchResult result =
      planning::search(incidence, outcome_.rest ? read_sketch(incidence) : sketch_,
                       {method_, budget, cancellation_, &finder_});
  outcome_.attempt = std::move(result.attempt);
  outcome_.work += result.work;
  work_ += outcome_.attempt.work;
  return result.exhaustive;
}

Group ImpasseFinder::with_coincidences(Group group) const {
  llvm::DenseSet<std::uint32_t> taken;
  for (const StatementId id : group) taken.insert(id.index);
  for (std::size_t next = 0; next < group.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    for (const EntityId entity : index_.entities(group[next])) {
      for (const StatementId id : index_.statements_at(entity)) {
        if (!with_equations_.contains(id.index) && !set_aside_.contains(id.index) &&
            taken.insert(id.index).second) {
          group.push_back(id);
        }
      }
    }
  }
  return group;
}

std::optional<Impasse> ImpasseFinder::infeasible_prefix(const Group& ordered, std::size_t length) const {
  for (;; length *= 2) {
    length = std::min(length, ordered.size());
    Group group = with_coincidences({ordered.begin(), ordered.begin() + static_cast<std::ptrdiff_t>(length)});
    if (const planning::SearchResult result = solve(group); !result.attempt.solves())
      return Impasse{std::move(group), {}, result.exhaustive};
    if (length == ordered.size()) return std::nullopt;
  }
}

std::optional<Impasse> ImpasseFinder::infeasible_circuit(const Group& ordered) const {
  if (ordered.empty()) return std::nullopt;
  const auto end = ordered.begin() + static_cast<std::ptrdiff_t>(std::min(ordered.size(), kNeighbourhood));
  const Group near = with_coincidences({ordered.begin(), end});
  const Group circuit = first_order_premises(index_, sketch_, near, ordered[0]);
  return circuit.size() < near.size() ? infeasible_prefix(circuit, circuit.size()) : std::nullopt;
}

Group ImpasseFinder::suspects() const {
  const planning::Construction& construction = *outcome_.attempt.construction;
  const planning::Condition& condition = outcome_.attempt.fault->condition;
  Group cone = cone_of(index_, construction, condition);
  std::erase_if(cone, [&](StatementId id) { return set_aside_.contains(id.index); });
  // A curve that has collapsed may owe it to coincidences alone.
  for (const Entity& entity : index_.model().entities) {
    if (!condition.statement || entity.statement != condition.statement) continue;
    for (const EntityId part : entity.parts) {
      std::ranges::copy_if(index_.statements_at(part), std::back_inserter(cone), [&](StatementId id) {
        return !set_aside_.contains(id.index) && std::ranges::find(cone, id) == cone.end();
      });
    }
  }
  return cone;
}

void ImpasseFinder::minimize(Impasse& impasse) {
  const auto is_constraint = [&](StatementId id) { return index_.constraint(id) != nullptr; };
  const auto arcs = std::ranges::stable_partition(impasse.group, is_constraint);
  const Group background(arcs.begin(), arcs.end());
  impasse.group.erase(arcs.begin(), arcs.end());
  // Most subsets have a solution a few steps from the sketch, and need no plan to show it.
  const auto is_infeasible = [&](Group some) {
    some.insert(some.end(), background.begin(), background.end());
    const Excerpt excerpt = index_.excerpt({.enforced = some});
    Probe probe(excerpt.incidence(), excerpt.part_of(sketch_));
    return !(probe.project(probe.whole(), kQuickIterations) && probe.is_sound()) &&
           !solve_excerpt(excerpt, sketch_).attempt.solves();
  };
  if (impasse.group.size() > kMostMinimized) {
    impasse.set_aside = impasse.group[0];
    impasse.reason = reason_of(outcome_.attempt);
  } else {
    impasse.group = minimal_subset(impasse.group, is_infeasible);
    Group whole = impasse.group;
    whole.insert(whole.end(), background.begin(), background.end());
    const Excerpt excerpt = index_.excerpt({.enforced = whole});
    const planning::SearchResult result = planning::search(excerpt.incidence(), excerpt.part_of(sketch_),
                                                           {.budget = kExcerptSearch, .finder = &finder_});
    impasse.proven = result.exhaustive;
    impasse.reason = reason_of(result.attempt.solves() ? outcome_.attempt : result.attempt);
    if (!impasse.group.empty()) impasse.set_aside = culprit_of(index_, sketch_, impasse.group);
  }
  impasse.group.insert(impasse.group.end(), background.begin(), background.end());
}

// Iteration from the sketch says best which branch it shows. Where the sketch is too rough for that, what
// planning has built by the sketch's choices stands in for it.
std::optional<Impasse> ImpasseFinder::disagreement() {
  planning::Construction& construction = *outcome_.attempt.construction;
  Group near = outcome_.attempt.fault ? suspects() : Group(index_.all().rbegin(), index_.all().rend());
  std::erase_if(near, [&](StatementId id) { return set_aside_.contains(id.index); });
  index_.grow(near, SIZE_MAX, set_aside_);
  const auto find_from = [&](const Sketch& start) {
    return find_disagreement(index_, sketch_, start, near,
                             [&](Group some) { return with_coincidences(std::move(some)); });
  };
  std::optional<Disagreement> found = find_from(sketch_);
  if (Group unmet = found ? Group() : planning::unmet_statements(construction).value_or(Group());
      !unmet.empty()) {
    const Sketch built = construction.solved_sketch();
    found = find_from(built);
    // A statement that is far off draws an iteration to another branch.
    std::erase_if(unmet, [&](StatementId id) {
      return set_aside_.contains(id.index) || index_.constraint(id) == nullptr;
    });
    if (!found && !unmet.empty()) {
      std::erase_if(near, [&](StatementId id) { return std::ranges::binary_search(unmet, id); });
      found = blame(index_, built, with_coincidences(near), unmet.back());
    }
  }
  if (!found) return std::nullopt;

  Group group = std::move(found->premises);
  group.push_back(found->culprit);
  const Excerpt excerpt = index_.excerpt({.enforced = group});
  const planning::SearchResult other = solve_excerpt(excerpt, sketch_);
  if (other.attempt.solves() && is_as_sketched(excerpt.incidence(), excerpt.part_of(sketch_),
                                               *other.attempt.construction, excerpt.part_of(found->figure)))
    return std::nullopt;
  return Impasse{.group = std::move(group),
                 .set_aside = found->culprit,
                 .reason = "this disagrees with the other constraints",
                 .is_implied = true};
}

// A few statements that have no solution by themselves spare the search through the whole figure.
std::optional<Impasse> ImpasseFinder::next_impasse() {
  with_equations_.clear();
  for (const graph::Equation& equation : outcome_.attempt.construction->graph.equations) {
    if (equation.statement) with_equations_.insert(equation.statement.index);
  }
  if (std::optional<Impasse> impasse = drawn_ ? disagreement() : std::nullopt) return impasse;
  bool refuted = !outcome_.attempt.solves() && attempt(kQuickSearch);
  if (outcome_.attempt.solves()) return std::nullopt;

  Group cone = suspects();
  std::optional<Impasse> impasse = infeasible_circuit(cone);
  if (!impasse) impasse = infeasible_prefix(cone, kFirstPrefix);
  if (impasse) minimize(*impasse);
  if (impasse && impasse->proven) return impasse;

  // Other choices often make loci meet, but seldom make a value that is off come out exactly right.
  const bool disagrees = planning::is_agreement(outcome_.attempt.fault->condition.kind);
  refuted = refuted || attempt(impasse && disagrees && drawn_ ? search_budget_ / 10 : search_budget_);
  search_budget_ /= 2;
  if (outcome_.attempt.solves()) return std::nullopt;
  if (!impasse) impasse = wider_impasse(std::move(cone));
  // A least group can often move, and then has no roots to count, though the whole figure has.
  impasse->proven |= refuted;
  return impasse;
}

Impasse ImpasseFinder::wider_impasse(Group cone) {
  const std::size_t length = cone.size();
  index_.grow(cone, SIZE_MAX, set_aside_);
  if (std::optional<Impasse> impasse = infeasible_prefix(cone, (2 * length) + kFirstPrefix)) {
    minimize(*impasse);
    return std::move(*impasse);
  }
  // Only the whole figure fails, so the nearest constraint gives way.
  cone.resize(length);
  const auto nearest =
      std::ranges::find_if(cone, [&](StatementId id) { return index_.constraint(id) != nullptr; });
  return Impasse{cone, nearest == cone.end() ? StatementId() : *nearest, false, reason_of(outcome_.attempt)};
}

// An earlier impasse that has the new culprit in it may be the same fault.
void ImpasseFinder::record(Impasse impasse) {
  std::erase_if(outcome_.impasses, [&](const Impasse& earlier) {
    const bool same = std::ranges::find(earlier.group, impasse.set_aside) != earlier.group.end() &&
                      restored_.insert(earlier.set_aside.index).second;
    if (same) set_aside_.erase(earlier.set_aside.index);
    return same;
  });
  if (impasse.set_aside) set_aside_.insert(impasse.set_aside.index);
  outcome_.impasses.push_back(std::move(impasse));
}

// Planning uses surplus statements last, so what it has built often stands.
bool ImpasseFinder::stands() {
  std::optional<Group> unmet = planning::unmet_statements(*outcome_.attempt.construction);
  if (!unmet) return false;
  std::erase_if(*unmet, [&](StatementId id) { return set_aside_.contains(id.index); });
  const auto is_constraint = [&](StatementId id) { return index_.constraint(id) != nullptr; };
  const std::size_t examined = outcome_.impasses.size();
  const bool is_flood = examined >= kShownOfFlood && examined + unmet->size() > kMostShown;
  if (!unmet->empty() && !(is_flood && std::ranges::all_of(*unmet, is_constraint))) return false;
  outcome_.unexamined = std::move(*unmet);
  outcome_.attempt.fault.reset();
  return true;
}

bool ImpasseFinder::may_have_strayed() const {
  const planning::Construction& construction = *outcome_.attempt.construction;
  const auto iterates = [](const planning::BuildStep& step) {
    return step.step_class != StepClass::Explicit;
  };
  if (!drawn_ || !outcome_.impasses.empty() ||
      (!outcome_.attempt.iterated && std::ranges::none_of(construction.steps, iterates)))
    return false;
  return !planning::find_folds(incidence_, construction, sketch_).none() ||
         (construction.surplus() > 0 &&
          planning::distance_from(incidence_.model(), sketch_, construction.solved_sketch()) >
              std::pow(kFar * sketch_.size, 2));
}

Outcome ImpasseFinder::run() {
  attempt(0);
  int given_up = 0;
  for (work_ = 0; (!outcome_.attempt.solves() || may_have_strayed()) && work_ < kRetryBudget;) {
    std::optional<Impasse> impasse = next_impasse();
    if (!impasse) break;
    const bool movable = static_cast<bool>(impasse->set_aside);
    if (!movable) {
      const std::vector<StatementId> named =
          statements_of(*outcome_.attempt.construction, outcome_.attempt.fault->condition);
      if (!named.empty()) impasse->group = {named.back()};
      impasse->reason = reason_of(outcome_.attempt);
    }
    impasse->degeneracy = degeneracy_of(outcome_.attempt, impasse->set_aside);
    given_up += impasse->proven || impasse->is_implied ? 0 : 1;
    record(std::move(*impasse));
    if (!movable) break;
    if (outcome_.attempt.solves() || !stands()) attempt(0);
    if (given_up == kMostGivenUp) break;
  }
  if (outcome_.attempt.solves() && outcome_.impasses.empty()) {
    outcome_.attempt = planning::unfold(incidence_, sketch_, std::move(outcome_.attempt),
                                        {method_, kUnfoldingSearch, cancellation_});
  }
  outcome_.sketch = std::move(sketch_);
  return std::move(outcome_);
}

}  // namespace

Outcome solve_as_sketched(const Incidence& incidence, planning::Method method) {
  Outcome outcome{.attempt = planning::Planner(incidence, method).attempt(read_sketch(incidence), {})};
  const planning::ConstructionAttempt& attempt = outcome.attempt;
  outcome.work = attempt.work;
  if (!attempt.solves())
    outcome.impasses.push_back({.group = statements_of(*attempt.construction, attempt.fault->condition),
                                .reason = reason_of(attempt)});
  return outcome;
}

Excerpt rest_of(const StatementIndex& index, const llvm::DenseSet<std::uint32_t>& set_aside) {
  Group rest = index.all();
  std::erase_if(rest, [&](StatementId id) { return set_aside.contains(id.index); });
  return index.excerpt({.enforced = rest, .every_entity = true});
}

planning::SearchResult solve_excerpt(const Excerpt& excerpt, const Sketch& whole) {
  return planning::search(excerpt.incidence(), excerpt.part_of(whole), {.budget = kExcerptSearch});
}

Outcome solve_what_can_be(const Incidence& incidence, const StatementIndex& index, planning::Method method,
                          Cancellation cancellation) {
  return ImpasseFinder(incidence, index, method, cancellation).run();
}

}  // namespace gcs::analysis
