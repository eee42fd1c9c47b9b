#include "compiler/planning/search.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <set>
#include <tuple>

namespace gcs {
namespace {

constexpr std::size_t kMostSuspects = 48;
constexpr std::uint64_t kOtherSketches = 6;
/// In variables.
constexpr std::size_t kLargestSimplified = 300;

double distance_from(const Sketch& sketch, const Construction& construction) {
  const ConstraintGraph& graph = construction.graph;
  const Sketch solved = construction.solved_sketch();
  double sum = 0;
  for (const Variable& variable : graph.variables) {
    const Pose& pose = sketch.poses[variable.entity];
    const Pose& built = solved.poses[variable.entity];
    if (!pose.given || variable.kind != Variable::Kind::X) continue;
    sum += std::pow(norm(built.at() - pose.at()), 2);
    for (std::size_t i = 0; i < 3; ++i)
      sum += std::pow(sketch.size * norm(built.axes[i] - pose.axes[i]), 2) / 2;
  }
  return sum;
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

class Search {
 public:
  Search(Attempts& attempts, const Sketch& sketch, std::size_t budget, Cancellation cancellation)
      : attempts_(attempts), sketch_(sketch), budget_(budget), cancellation_(cancellation) {}

  /// Goes on from a failed attempt with the sketch's own choices.
  std::optional<Attempt> mend(const Attempt& first);
  bool exhaustive() const { return exhaustive_; }

 private:
  /// A failed attempt, whose suspects are tried one by one.
  struct Node {
    std::size_t progress;
    std::size_t order;
    Departures departures;
    std::vector<Choice> suspects;

    bool operator<(const Node& other) const {
      return std::tuple(progress, other.departures.size(), other.order) <
             std::tuple(other.progress, departures.size(), order);
    }
  };

  void push(const Attempt& failed, Departures departures);
  /// Tries each suspect, and returns the solution among them that is nearest to the sketch.
  std::optional<Attempt> expand(const Node& node);
  bool spent() const { return work_ > budget_; }

  Attempts& attempts_;
  const Sketch& sketch_;
  std::size_t budget_;
  Cancellation cancellation_;
  std::size_t work_ = 0;
  bool exhaustive_ = true;
  std::priority_queue<Node> open_;
  std::set<Departures> tried_;
};

void Search::push(const Attempt& failed, Departures departures) {
  std::vector<Choice> suspects = failed.suspects;
  std::erase_if(suspects,
                [&](Choice choice) { return departures.alternative(choice) + 1 >= choice.alternatives(); });
  if (failed.iterated || suspects.size() > kMostSuspects) exhaustive_ = false;
  suspects.resize(std::min(suspects.size(), kMostSuspects));
  open_.push({failed.fault->position, tried_.size(), std::move(departures), std::move(suspects)});
}

std::optional<Attempt> Search::expand(const Node& node) {
  const bool drawn =
      std::ranges::any_of(sketch_.poses, [](const Pose& pose) { return pose.given && pose.at() != Vec3{}; });
  std::optional<Attempt> best;
  for (const Choice choice : node.suspects) {
    if (spent()) {
      exhaustive_ = false;
      break;
    }
    Departures next = node.departures.with_next(choice);
    if (!tried_.insert(next).second) continue;
    cancellation_.throw_if_requested();
    Attempt attempt = attempts_.make(sketch_, next);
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

std::optional<Attempt> Search::mend(const Attempt& first) {
  push(first, {});
  while (!open_.empty()) {
    if (spent()) {
      exhaustive_ = false;
      break;
    }
    const Node node = open_.top();
    open_.pop();
    if (std::optional<Attempt> found = expand(node)) return found;
  }
  return std::nullopt;
}

SearchResult search_with(Attempts& attempts, const Incidence& incidence, const Sketch& sketch,
                         const SearchOptions& options) {
  Attempt first = attempts.make(sketch, {});
  first.is_first = true;
  if (first.solves()) return {std::move(first)};
  if (first.suspects.empty() && !first.iterated) return {std::move(first), true};
  if (first.work > options.budget) return {std::move(first)};

  Search own(attempts, sketch, options.budget, options.cancellation);
  if (std::optional<Attempt> found = own.mend(first)) return {std::move(*found)};
  if (own.exhaustive()) return {std::move(first), true};

  // An iteration may do better from elsewhere.
  const std::size_t share = options.budget / kOtherSketches;
  for (std::uint64_t seed = 1; seed <= kOtherSketches && first.work < share; ++seed) {
    const Sketch other = shake(incidence, read_sketch(incidence, seed), 0.002 * std::pow(3, seed), seed);
    Attempt attempt = attempts.make(other, {});
    if (attempt.solves()) return {std::move(attempt)};
    if (std::optional<Attempt> found = Search(attempts, other, share, options.cancellation).mend(attempt))
      return {std::move(*found)};
  }
  return {std::move(first)};
}

}  // namespace

SearchResult search(const Incidence& incidence, const Sketch& sketch, const SearchOptions& options) {
  options.cancellation.throw_if_requested();
  Attempts attempts(incidence, options.method);
  SearchResult result = search_with(attempts, incidence, sketch, options);
  result.work = attempts.total_work();
  return result;
}

std::unique_ptr<Construction> simplify(const Incidence& incidence,
                                       std::unique_ptr<Construction> construction) {
  if (construction->graph.variables.size() > kLargestSimplified) return construction;
  for (const MethodInfo& named : kMethods) {
    if (hardness(*construction) == std::array<std::size_t, 4>{}) break;
    if (named.method == Method::Auto) continue;
    Attempt attempt = Attempts(incidence, named.method).make(construction->solved_sketch(), {});
    if (!attempt.fault && hardness(*attempt.construction) < hardness(*construction))
      construction = std::move(attempt.construction);
  }
  return construction;
}

}  // namespace gcs
