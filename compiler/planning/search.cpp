#include "compiler/planning/search.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <set>
#include <tuple>

#include "compiler/graph/limits.h"
#include "compiler/planning/folds.h"
#include "compiler/planning/roots/root_finder.h"

namespace gcs::planning {
namespace {

constexpr std::size_t kMostSuspects = 48;
constexpr std::uint64_t kOtherSketches = 6;
/// In variables.
constexpr std::size_t kLargestSimplified = 300;

double distance_from(const Sketch& sketch, const Construction& construction) {
  return planning::distance_from(*construction.graph.model, sketch, construction.solved_sketch());
}

/// The largest numeric step, the largest algebraic one, and how many there are of each.
std::array<std::size_t, 4> hardness(const Construction& construction) {
  std::array<std::size_t, 4> hardness{};
  for (const BuildStep& step : construction.steps) {
    if (step.step_class == StepClass::Explicit) continue;
    const std::size_t rank = step.step_class == StepClass::Numeric ? 0 : 1;
    hardness[rank] = std::max(hardness[rank], step.outputs.size());
    ++hardness[rank + 2];
  }
  return hardness;
}

/// Freedom may come from any side or sense.
std::vector<graph::Choice> choices_behind(Construction& construction, const Folds& folds) {
  const ConstraintGraph& graph = construction.graph;
  CauseId cause;
  for (const EntityId id : folds.doubled) {
    for (const Term term : graph.shapes[id]) {
      for (const CoordinateId coordinate : graph.coordinates_of(term))
        cause = construction.causes.join(construction.value_causes[coordinate], cause);
    }
  }
  std::vector<graph::Choice> choices = construction.causes.choices(graph, cause);
  if (folds.freedom > 0) llvm::append_range(choices, graph.sides);
  return choices;
}

/// A numeric step whose roots are listed may have any number of them.
int alternatives_of(graph::Choice choice, const ConstructionAttempt& attempt) {
  int count = choice.alternatives();
  if (choice.kind < graph::Choice::Kind::Polynomial || !attempt.construction) return count;
  for (const Decision& decision : attempt.construction->decisions) {
    if (decision.choice == choice) count = std::max(count, decision.alternatives);
  }
  return count;
}

/// Makes an attempt at a sketch, with these departures from it.
using Make = llvm::function_ref<ConstructionAttempt(const Sketch&, const graph::Departures&)>;

class Search {
 public:
  Search(Make make, const Sketch& sketch, std::size_t budget, Cancellation cancellation)
      : make_(make), sketch_(sketch), budget_(budget), cancellation_(cancellation) {}

  /// Goes on from a failed attempt with the sketch's own choices.
  std::optional<ConstructionAttempt> mend(const ConstructionAttempt& first);
  /// The same, but stops once it can no longer be exhaustive.
  std::optional<ConstructionAttempt> mend_or_refute(const ConstructionAttempt& first) {
    must_exhaust_ = true;
    return mend(first);
  }
  bool exhaustive() const { return exhaustive_; }
  /// Whether an attempt has failed by an iteration.
  bool iterated() const { return iterated_; }

 private:
  /// A failed attempt, whose suspects are tried one by one.
  struct Node {
    std::size_t progress;
    std::size_t order;
    graph::Departures departures;
    std::vector<graph::Choice> suspects;

    bool operator<(const Node& other) const {
      return std::tuple(progress, other.departures.size(), other.order) <
             std::tuple(other.progress, departures.size(), order);
    }
  };

  void push(const ConstructionAttempt& failed, graph::Departures departures);
  /// Tries each suspect, and returns the solution among them that is nearest to the sketch.
  std::optional<ConstructionAttempt> expand(const Node& node);
  bool spent() const { return work_ > budget_ || (must_exhaust_ && !exhaustive_); }

  Make make_;
  const Sketch& sketch_;
  std::size_t budget_;
  Cancellation cancellation_;
  std::size_t work_ = 0;
  bool exhaustive_ = true;
  bool must_exhaust_ = false;
  bool iterated_ = false;
  std::priority_queue<Node> open_;
  std::set<graph::Departures> tried_;
};

void Search::push(const ConstructionAttempt& failed, graph::Departures departures) {
  std::vector<graph::Choice> suspects = failed.suspects;
  std::erase_if(suspects, [&](graph::Choice choice) {
    return departures.alternative(choice) + 1 >= alternatives_of(choice, failed);
  });
  iterated_ |= failed.iterated;
  if (failed.iterated || suspects.size() > kMostSuspects) exhaustive_ = false;
  suspects.resize(std::min(suspects.size(), kMostSuspects));
  open_.push({failed.fault->position, tried_.size(), std::move(departures), std::move(suspects)});
}

std::optional<ConstructionAttempt> Search::expand(const Node& node) {
  const bool drawn = std::ranges::any_of(
      sketch_.geometry, [](const Geometry& pose) { return pose.given && pose.at != Vec3{}; });
  std::optional<ConstructionAttempt> best;
  for (const graph::Choice choice : node.suspects) {
    if (spent()) {
      exhaustive_ = false;
      break;
    }
    graph::Departures next = node.departures.with_next(choice);
    if (!tried_.insert(next).second) continue;
    cancellation_.throw_if_requested();
    ConstructionAttempt attempt = make_(sketch_, next);
    work_ += attempt.work + 10;
    if (!attempt.solves()) {
      const bool further = attempt.fault->position > node.progress;
      push(attempt, std::move(next));
      // With nothing to be near to, the first step forward is as good as any.
      if (drawn || !further) continue;
      open_.push(node);
      break;
    }
    if (!best ||
        distance_from(sketch_, *attempt.construction) < distance_from(sketch_, *best->construction)) {
      best = std::move(attempt);
    }
    if (!drawn) break;
  }
  return best;
}

std::optional<ConstructionAttempt> Search::mend(const ConstructionAttempt& first) {
  push(first, {});
  while (!open_.empty()) {
    if (spent()) {
      exhaustive_ = false;
      break;
    }
    const Node node = open_.top();
    open_.pop();
    if (std::optional<ConstructionAttempt> found = expand(node)) return found;
  }
  return std::nullopt;
}

/// Tries guesses in place of the sketch, with a share of the budget for each.
std::optional<ConstructionAttempt> search_elsewhere(Make make, const Incidence& incidence,
                                                    const SearchOptions& options) {
  const std::size_t share = options.budget / kOtherSketches;
  for (std::uint64_t seed = 1; seed <= kOtherSketches; ++seed) {
    const Sketch other = shake(incidence, read_sketch(incidence, seed), 0.002 * std::pow(3, seed), seed);
    ConstructionAttempt attempt = make(other, {});
    if (attempt.solves()) return attempt;
    if (std::optional<ConstructionAttempt> found =
            Search(make, other, share, options.cancellation).mend(attempt))
      return found;
  }
  return std::nullopt;
}

/// With every root of each numeric step. None if that finds no solution, and cannot show that there is none.
std::optional<SearchResult> search_among_roots(Make make, const Sketch& sketch,
                                               const SearchOptions& options) {
  if (options.finder == nullptr || options.finder->effort().ran_out) return std::nullopt;
  ConstructionAttempt first = make(sketch, {});
  first.is_first = true;
  if (first.solves()) return SearchResult{std::move(first)};
  Search search(make, sketch, options.budget, options.cancellation);
  if (std::optional<ConstructionAttempt> found = search.mend_or_refute(first))
    return SearchResult{std::move(*found)};
  return search.exhaustive() ? std::optional(SearchResult{std::move(first), true}) : std::nullopt;
}

/// Surplus equations, as a planar loop in space has, leave no square step whose roots could be listed. To
/// take the sketch for a solution drops them. It may drop the wrong ones, so to find none proves nothing.
std::optional<Sketch> root_without_surplus(const Incidence& incidence, const Sketch& sketch,
                                           const SearchOptions& options, std::size_t& work) {
  Planner settled(incidence, options.method, true, options.finder);
  const auto make = [&](const Sketch& from, const graph::Departures& departures) {
    return settled.attempt(from, departures);
  };
  const std::optional<SearchResult> found = search_among_roots(make, sketch, options);
  work += settled.total_work();
  if (!found || !found->attempt.solves()) return std::nullopt;
  return found->attempt.construction->solved_sketch();
}

SearchResult search_with(Make make, Make make_from_roots, const Incidence& incidence, const Sketch& sketch,
                         const SearchOptions& options) {
  ConstructionAttempt first = make(sketch, {});
  first.is_first = true;
  if (first.solves()) return {std::move(first)};
  if (first.suspects.empty() && !first.iterated) return {std::move(first), true};
  if (first.work > options.budget) return {std::move(first)};

  const auto among_roots = [&](bool iterated) {
    return iterated ? search_among_roots(make_from_roots, sketch, options) : std::nullopt;
  };
  if (std::optional<SearchResult> result = among_roots(first.iterated)) return std::move(*result);
  Search own(make, sketch, options.budget, options.cancellation);
  if (std::optional<ConstructionAttempt> found = own.mend(first)) return {std::move(*found)};
  if (own.exhaustive()) return {std::move(first), true};

  if (std::optional<SearchResult> result = among_roots(!first.iterated && own.iterated()))
    return std::move(*result);

  // An iteration may do better from elsewhere.
  if (first.work < options.budget / kOtherSketches) {
    if (std::optional<ConstructionAttempt> found = search_elsewhere(make, incidence, options))
      return {std::move(*found)};
  }
  return {std::move(first)};
}

}  // namespace

SearchResult search(const Incidence& incidence, const Sketch& sketch, const SearchOptions& options) {
  options.cancellation.throw_if_requested();
  Planner planner(incidence, options.method);
  const auto make = [&](const Sketch& from, const graph::Departures& departures) {
    return planner.attempt(from, departures);
  };
  Planner lister(incidence, options.method, false, options.finder);
  const auto make_from_roots = [&](const Sketch& from, const graph::Departures& departures) {
    return lister.attempt(from, departures);
  };
  SearchResult result = search_with(make, make_from_roots, incidence, sketch, options);
  if (!result.attempt.solves() && !result.exhaustive && result.attempt.iterated &&
      result.attempt.work <= options.budget) {
    if (const std::optional<Sketch> root = root_without_surplus(incidence, sketch, options, result.work)) {
      if (ConstructionAttempt there = make(*root, {}); there.solves()) result.attempt = std::move(there);
    }
  }
  result.work += planner.total_work() + lister.total_work();
  return result;
}

double distance_from(const Model& model, const Sketch& sketch, const Sketch& solved) {
  double sum = 0;
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    const Geometry& pose = sketch.geometry[id];
    const Geometry& built = solved.geometry[id];
    if (!pose.given || !has_position(graph::chart_of(entity.kind)) || (entity.body && model.space == 3))
      continue;
    sum += std::pow(norm(built.at - pose.at), 2);
    for (std::size_t i = 0; i < 3; ++i)
      sum += std::pow(sketch.size * norm(built.axes[i] - pose.axes[i]), 2) / 2;
  }
  return sum;
}

// A folded solution is taken for a failure, which the choices behind its folds may mend. Where the sketch's
// own choices have led to it, its sides and senses stand: points may well meet because of their dimensions.
ConstructionAttempt unfold(const Incidence& incidence, const Sketch& sketch, ConstructionAttempt solution,
                           const SearchOptions& options) {
  Folds least = find_folds(incidence, *solution.construction, sketch);
  if (least.none() || solution.work > options.budget) return solution;
  const bool keeps_sides = solution.is_first && is_drawn(incidence.model(), sketch);
  Planner planner(incidence, options.method);
  const auto make = [&](const Sketch& from, const graph::Departures& departures) {
    ConstructionAttempt attempt = planner.attempt(from, departures);
    if (attempt.solves()) {
      Folds folds = find_folds(incidence, *attempt.construction, sketch);
      if (folds.none()) return attempt;
      ConstructionAttempt failed{.fault = Fault{.position = SIZE_MAX - folds.doubled.size()},
                                 .suspects = choices_behind(*attempt.construction, folds),
                                 .work = attempt.work};
      if (folds < least) {
        least = std::move(folds);
        solution = std::move(attempt);
      }
      attempt = std::move(failed);
    }
    std::erase_if(attempt.suspects, [&](graph::Choice choice) {
      return keeps_sides && choice.kind < graph::Choice::Kind::Root;
    });
    return attempt;
  };
  std::optional<ConstructionAttempt> found = make(sketch, {});
  if (!found->solves()) found = Search(make, sketch, options.budget / 2, options.cancellation).mend(*found);
  if (!found && !keeps_sides) found = search_elsewhere(make, incidence, options);
  return found ? std::move(*found) : std::move(solution);
}

std::optional<ConstructionAttempt> keep_limits(const Incidence& incidence, const Sketch& solved,
                                               const SearchOptions& options) {
  Planner planner(incidence, options.method);
  const auto make = [&](const Sketch& from, const graph::Departures& departures) {
    ConstructionAttempt attempt = planner.attempt(from, departures);
    if (attempt.breaks_limit() && attempt.construction->held_count > 0) {
      const graph::Pushed pushed =
          graph::push_within_limits(incidence, attempt.construction->solved_sketch());
      attempt.work += pushed.work;
      if (pushed.sketch) {
        ConstructionAttempt moved = planner.attempt(*pushed.sketch, {});
        if (moved.solves() && !moved.breaks_limit()) return moved;
      }
    }
    if (attempt.breaks_limit()) attempt.fault->condition.of_measure = false;
    return attempt;
  };
  ConstructionAttempt first = make(solved, {});
  if (first.solves()) return first;
  Search search(make, solved, options.budget, options.cancellation);
  if (std::optional<ConstructionAttempt> found = search.mend(first)) return found;
  const auto iterates = [](const BuildStep& step) { return step.step_class == StepClass::Numeric; };
  if (std::ranges::none_of(first.construction->steps, iterates) ||
      first.work > options.budget / kOtherSketches)
    return std::nullopt;
  return search_elsewhere(make, incidence, options);
}

std::unique_ptr<Construction> find_simpler(const Incidence& incidence, const Construction& construction) {
  std::unique_ptr<Construction> simplest;
  if (construction.graph.variables.size() > kLargestSimplified) return simplest;
  for (const MethodInfo& named : kMethods) {
    const Construction& best = simplest ? *simplest : construction;
    if (hardness(best) == std::array<std::size_t, 4>{}) break;
    if (named.method == Method::Auto) continue;
    ConstructionAttempt attempt = Planner(incidence, named.method).attempt(best.solved_sketch(), {});
    if (!attempt.fault && hardness(*attempt.construction) < hardness(best))
      simplest = std::move(attempt.construction);
  }
  return simplest;
}

}  // namespace gcs::planning
