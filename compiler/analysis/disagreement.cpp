#include "compiler/analysis/disagreement.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/analysis/implication.h"
#include "compiler/analysis/probe.h"
#include "compiler/analysis/redundancy.h"
#include "compiler/planning/folds.h"

namespace gcs::analysis {
namespace {

constexpr std::size_t kFirstSuspects = 16;
constexpr int kIterations = 40;
/// A statement with less than this fraction of the largest miss takes no part in it.
constexpr double kLeastShare = 1e-3;
/// A statement with this share of all that its group misses the sketch by is taken to be the wrong one.
constexpr double kOutstanding = 0.6;

using Misses = std::map<StatementId, double>;

Misses misses_of(const ConstraintGraph& graph, const std::vector<double>& values) {
  Misses misses;
  for (const EquationId id : graph.equations.ids()) {
    if (!graph.equations[id].is_own()) continue;
    double& miss = misses[graph.equations[id].statement];
    miss = std::max(miss, std::abs(values[graph.residual(id).slot()]));
  }
  return misses;
}

/// Some statements, as near to holding as an iteration brings them.
struct Fit {
  bool holds = false;
  Sketch figure;
  /// What least squares leave is a dependency among the equations, so these are the ones that disagree.
  Misses misses;
};

class Inquiry {
 public:
  Inquiry(const StatementIndex& index, const Sketch& sketch, const Sketch& start)
      : index_(index), sketch_(sketch), start_(start) {}

  /// The entities of `mentioned` move too, as far as their declarations ask.
  Fit fit(const Group& enforced, const Group& mentioned = {}) const;
  /// The constraints that are worth setting aside, the likeliest first.
  Group candidates(const Fit& failed) const;
  std::optional<Disagreement> blame(const Group& group, StatementId culprit) const;

 private:
  const StatementIndex& index_;
  const Sketch& sketch_;
  const Sketch& start_;
};

Fit Inquiry::fit(const Group& enforced, const Group& mentioned) const {
  const Excerpt excerpt = index_.excerpt({.enforced = enforced, .mentioned = mentioned});
  Probe probe(excerpt.incidence(), excerpt.part_of(start_));
  Fit result{probe.project(probe.whole(), kIterations) && probe.is_sound(), start_};
  const std::vector<double> values = probe.graph().evaluate(probe.configuration());
  excerpt.put_back(probe.graph().sketch_showing(values), result.figure);
  if (!result.holds) result.misses = misses_of(probe.graph(), values);
  return result;
}

Group Inquiry::candidates(const Fit& failed) const {
  Misses misses = failed.misses;
  std::erase_if(misses,
                [&](const auto& entry) { return !entry.first || index_.constraint(entry.first) == nullptr; });
  if (misses.empty()) return {};
  const auto [worst, largest] = *std::ranges::max_element(misses, {}, &Misses::value_type::second);
  Group involved;
  for (const auto& [statement, miss] : misses) {
    if (!(miss < kLeastShare * largest)) involved.push_back(statement);
  }
  Group found{culprit_of(index_, sketch_, involved)};
  for (const StatementId id : Group{involved.back(), worst}) {
    if (std::ranges::find(found, id) == found.end()) found.push_back(id);
  }
  return found;
}

std::optional<Disagreement> Inquiry::blame(const Group& group, StatementId culprit) const {
  const Group others = without(group, culprit);
  Fit rest = fit(others, {culprit});
  if (!rest.holds) return std::nullopt;
  const Implication implication(index_, rest.figure, culprit, Implication::Claim::Fails);
  if (!implication.is_off()) return std::nullopt;
  Group seed = without(first_order_premises(index_, rest.figure, group, culprit), culprit);
  if (!implication.follows_from(seed)) {
    if (seed.size() == others.size() || !implication.follows_from(others)) return std::nullopt;
    seed = others;
  }
  implication.trim(seed, seed.size());
  return Disagreement{culprit, std::move(seed), std::move(rest.figure)};
}

}  // namespace

// A dimension gives way before a relation, so that the rest is judged where the relations hold. One that is
// far off the sketch goes first: if it stayed, it would distort the figure and break other groups as well.
StatementId culprit_of(const StatementIndex& index, const Sketch& sketch, const Group& group) {
  const Excerpt excerpt = index.excerpt({.enforced = group});
  const ConstraintGraph graph = graph::build_graph(excerpt.incidence(), excerpt.part_of(sketch));
  for (const EquationId id : graph.equations.ids()) graph.residual(id);
  Misses misses = misses_of(graph, graph.formulas->values());
  double total = 0;
  for (const StatementId id : group) total += misses[id];
  const bool drawn = planning::is_drawn(excerpt.model(), graph.sketch);
  return std::ranges::max(group, {}, [&](StatementId id) {
    const bool stands_out = drawn && misses[id] > kOutstanding * total;
    return std::tuple(index.constraint(id)->relation == nullptr, stands_out, id);
  });
}

std::optional<Disagreement> blame(const StatementIndex& index, const Sketch& start, Group others,
                                  StatementId culprit) {
  others.push_back(culprit);
  return Inquiry(index, start, start).blame(others, culprit);
}

std::optional<Disagreement> find_disagreement(const StatementIndex& index, const Sketch& sketch,
                                              const Sketch& start, const Group& suspects,
                                              llvm::function_ref<Group(Group)> complete) {
  const Inquiry inquiry(index, sketch, start);
  const auto first = [&](std::size_t count) {
    return complete({suspects.begin(), suspects.begin() + static_cast<std::ptrdiff_t>(count)});
  };
  std::size_t holding = 0;
  std::size_t failing = std::min(kFirstSuspects, suspects.size());
  Fit fit;
  while ((fit = inquiry.fit(first(failing))).holds) {
    if (failing == suspects.size()) return std::nullopt;
    holding = std::exchange(failing, std::min(3 * failing, suspects.size()));
  }
  for (const StatementId culprit : inquiry.candidates(fit)) {
    if (std::optional<Disagreement> found = inquiry.blame(first(failing), culprit)) return found;
  }

  // They may hold several faults. Each of the fewest that fail has the last of them.
  while (failing > holding + 1) {
    const std::size_t middle = (holding + failing) / 2;
    Fit fewer = inquiry.fit(first(middle));
    (fewer.holds ? holding : failing) = middle;
    if (!fewer.holds) fit = std::move(fewer);
  }
  Group candidates = inquiry.candidates(fit);
  if (failing > 0 && index.constraint(suspects[failing - 1]) != nullptr)
    candidates.push_back(suspects[failing - 1]);
  for (const StatementId culprit : candidates) {
    if (std::optional<Disagreement> found = inquiry.blame(first(failing), culprit)) return found;
  }
  return std::nullopt;
}

}  // namespace gcs::analysis
