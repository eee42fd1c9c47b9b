#include "compiler/planning/enumeration.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "compiler/planning/folds.h"
#include "compiler/planning/roots/root_finder.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::planning {
namespace {

/// In equations gone through.
constexpr std::size_t kBudget = 4000000;
/// Solutions nearer than this fraction of the size are one. A double root comes apart by the root of the
/// rounding.
constexpr double kSame = 2e-6;

/// The solutions so far, as the numbers that tell them apart.
class Seen {
 public:
  bool insert(const Construction& construction) {
    const std::vector<double> numbers =
        construction.graph.in_space() ? numbers_in_space(construction) : numbers_of(construction);
    double key = 0;
    for (std::size_t i = 0; i < numbers.size(); ++i)
      key += numbers[i] * pseudo_random(i) / static_cast<double>(numbers.size());
    const auto is_near = [](double a, double b) { return std::abs(a - b) <= kSame; };
    for (auto at = solutions_.lower_bound(key - kSame); at != solutions_.end() && at->first <= key + kSame;
         ++at) {
      if (std::ranges::equal(at->second, numbers, is_near)) return false;
    }
    solutions_.emplace(key, numbers);
    return true;
  }

 private:
  // A free line that runs the other way is the same line.
  static std::vector<double> numbers_of(const Construction& construction) {
    const ConstraintGraph& graph = construction.graph;
    std::vector<double> numbers;
    double degrees = 0;
    for (const VariableId id : graph.variables.ids()) {
      const graph::Variable& variable = graph.variables[id];
      const double value = construction.values[CoordinateId(id.index)].value();
      const auto add_phase = [&](double angle, double size) {
        numbers.insert(numbers.end(), {size * numeric::sine(angle, 1), size * numeric::sine(angle, 0)});
      };
      if (variable.kind == graph::Variable::Kind::Direction) {
        degrees = value;
        add_phase(graph.chart(variable.entity) == graph::Chart::Body ? value : 2 * value, 1);
      } else if (variable.kind == graph::Variable::Kind::Offset) {
        add_phase(degrees, value / graph.sketch.size);
      } else {
        numbers.push_back(value / graph.sketch.size);
      }
    }
    return numbers;
  }

  static std::vector<double> numbers_in_space(const Construction& construction) {
    const Sketch solved = construction.solved_sketch();
    std::vector<double> numbers;
    const auto add = [&](const Vec3& vector) {
      numbers.insert(numbers.end(), {vector.x, vector.y, vector.z});
    };
    for (const graph::Attribute& attribute : construction.graph.space.attributes) {
      const Geometry& pose = solved.geometry[attribute.entity];
      const Vec3 way = (pose.at - solved.center) / solved.size;
      const Vec3& z = pose.axes.z;
      if (attribute.kind == graph::Attribute::Kind::Radius) numbers.push_back(pose.radius / solved.size);
      if (attribute.kind == graph::Attribute::Kind::Position)
        add(attribute.freedom == 3 ? way : attribute.freedom == 2 ? across(way, z) : dot(way, z) * z);
      for (std::size_t i = 0; attribute.is_turn() && i < 3; ++i)
        add(attribute.kind == graph::Attribute::Kind::Rotation ? pose.axes[i] : z[i] * z);
    }
    return numbers;
  }

  std::multimap<double, std::vector<double>> solutions_;
};

/// In the order in which they were made, so that each depends only on those before it.
std::vector<Decision> decisions_of(const Construction& construction) {
  const ConstraintGraph& graph = construction.graph;
  // The sense of a turn counts only where planning has said that it does.
  std::set<graph::Choice> idle;
  for (const graph::Equation& equation : graph.equations) {
    if (equation.is_turn && equation.sense == Sense::Either)
      idle.insert({graph::Choice::Kind::Side, equation.statement.index, equation.choice_count - 1});
  }
  for (const Decision& decision : construction.decisions) idle.erase(decision.choice);
  std::vector<Decision> decisions;
  for (const graph::Choice side : graph.sides) {
    if (!idle.contains(side)) decisions.push_back({side});
  }
  std::set<graph::Choice> listed;
  std::ranges::copy_if(construction.decisions, std::back_inserter(decisions), [&](const Decision& decision) {
    return decision.choice.kind != graph::Choice::Kind::Side && listed.insert(decision.choice).second;
  });
  return decisions;
}

/// A depth-first walk. Below an attempt, each branch departs from one of its decisions, and keeps those
/// before it.
class Branches {
 public:
  void fork(const ConstructionAttempt& attempt, const graph::Departures& departures) {
    std::vector<Decision> decisions = decisions_of(*attempt.construction);
    // Only a choice that a fault depends on can mend it. The others stay open for the branches that do.
    const std::set<graph::Choice> suspects(attempt.suspects.begin(), attempt.suspects.end());
    std::erase_if(decisions, [&](const Decision& decision) {
      return (!attempt.solves() && !suspects.contains(decision.choice)) ||
             !kept_.insert(decision.choice).second;
    });
    forks_.push_back({departures, std::move(decisions)});
  }

  std::optional<graph::Departures> next() {
    while (!forks_.empty()) {
      Fork& fork = forks_.back();
      if (fork.decisions.empty()) {
        forks_.pop_back();
      } else if (Decision& last = fork.decisions.back(); --last.alternatives > 0) {
        graph::Departures departures = fork.departures;
        for (int i = 0; i < last.alternatives; ++i) departures = departures.with_next(last.choice);
        return departures;
      } else {
        kept_.erase(last.choice);
        fork.decisions.pop_back();
      }
    }
    return std::nullopt;
  }

 private:
  struct Fork {
    graph::Departures departures;
    std::vector<Decision> decisions;
  };

  std::vector<Fork> forks_;
  std::set<graph::Choice> kept_;
};

}  // namespace

bool for_each_solution(const Incidence& incidence, const Sketch& solved, Method method,
                       roots::RootFinder& finder, llvm::function_ref<bool(const Construction&)> take) {
  // Surplus equations can only be set aside where the sketch is known to be a solution.
  const bool settled = Planner(incidence, method, false, &finder).attempt(solved, {}).iterated;
  Planner planner(incidence, method, settled, &finder);
  // What lies together in the first solution may do so in any.
  Sketch shown = solved;
  for (Geometry& pose : shown.geometry) pose.given = true;
  Seen seen;
  Branches branches;
  bool complete = true;
  std::size_t work = 0;
  for (std::optional<graph::Departures> departures = graph::Departures(); departures;
       departures = branches.next()) {
    finder.effort().cancellation.throw_if_requested();
    const ConstructionAttempt attempt = planner.attempt(solved, *departures);
    const Construction& construction = *attempt.construction;
    complete &= !attempt.iterated && construction.held_count == 0 &&
                std::ranges::none_of(construction.decisions, [](const Decision& decision) {
                  return decision.choice.kind == graph::Choice::Kind::Iteration;
                });
    const bool is_proper =
        !attempt.fault && find_folds(incidence, construction, shown, kSame).doubled.empty();
    if (is_proper && seen.insert(construction) && !take(construction)) return false;
    work += attempt.work + 20;
    if ((construction.held_count > 0 && departures->size() == 0) ||
        work > (complete ? kBudget : kBudget / 20))
      return false;
    branches.fork(attempt, *departures);
  }
  return complete;
}

}  // namespace gcs::planning
