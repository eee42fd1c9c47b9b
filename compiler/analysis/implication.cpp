#include "compiler/analysis/implication.h"

#include <algorithm>
#include <cmath>

#include "compiler/analysis/minimal_subset.h"
#include "compiler/analysis/probe.h"
#include "solver/run/verdict.h"
#include "solver/runner.h"

namespace gcs::analysis {
namespace {

/// At a dead centre a value changes with the square of a shake, and a few shakes in a hundred are too slight.
constexpr std::uint64_t kTrials = 4;
constexpr double kShake = 0.2;
constexpr double kGentler = 16;
/// A change that shrinks to this fraction under the gentler shake was a jump.
constexpr double kJump = 1e-8;
/// A change below this fraction of the size may be the rounding at a double root.
constexpr double kUnchanged = 4e-7;
/// A dependency with more statements is taken to be minimal as it is.
constexpr std::size_t kMostTrimmed = 100;
/// A dependency that so many more statements do not confirm is an accident of the position.
constexpr std::size_t kMostAdded = 300;

/// Shakes the figure by up to `amount` of its features, or by less until it settles, and says by how much.
std::optional<double> shake_and_project(Probe& probe, std::uint64_t trial, double amount) {
  for (int round = 0; round < 3; ++round, amount /= 4) {
    probe.reset(probe.whole().variables);
    for (const VariableId id : probe.whole().variables) {
      probe[id] += amount * (pseudo_random((trial << 32U) + id.index) - 0.5) * probe.feature(id);
    }
    if (probe.project(probe.whole())) return amount;
  }
  return std::nullopt;
}

/// As a length.
double change_of(const ConstraintGraph& judge, EquationId id, const std::vector<double>& values) {
  const graph::Equation& equation = judge.equations[id];
  const Term error = judge.error(id);
  const double change = values[error.slot()] - error.value();
  if (!equation.is_turn)
    return std::abs(change) * (equation.is_angular() ? numeric::kRadiansPerDegree * equation.lever : 1);
  return std::abs(std::remainder(change, equation.sense == Sense::Same ? 360 : 180)) *
         numeric::kRadiansPerDegree * judge.lever(id);
}

}  // namespace

bool Implication::follows_from(const Group& premises) const {
  Group whole = premises;
  whole.push_back(statement_);
  const Excerpt with = index_.excerpt({.enforced = whole});
  const Excerpt without = index_.excerpt({.enforced = premises, .mentioned = whole});
  const Sketch sketch = with.part_of(solved_);
  const ConstraintGraph judge = graph::build_graph(with.incidence(), sketch, {.merge_points = false});
  // A value that is far too large must not set the scale of what counts as a change.
  Probe probe(without.incidence(), without.part_of(solved_));

  std::vector<EquationId> watched;
  for (const EquationId id : judge.equations.ids()) {
    if (judge.equations[id].statement != statement_) continue;
    const bool holds = std::abs(judge.residual(id).value()) <= 0.1 * kTolerance * sketch.size;
    if (claim_ == Claim::Holds || !holds) watched.push_back(id);
  }
  for (std::uint64_t trial = 0; trial < kTrials; ++trial) {
    const std::optional<double> amount = shake_and_project(probe, trial, kShake);
    if (!amount) return false;
    const std::vector<double> values = judge.evaluate(probe.configuration());
    const auto is_unchanged = [&](EquationId id) {
      return change_of(judge, id, values) <= kUnchanged * probe.size();
    };
    if (std::ranges::all_of(watched, is_unchanged)) continue;
    // The figure may have jumped to another solution. Along a freedom, a gentler shake changes it too.
    if (!shake_and_project(probe, trial, *amount / kGentler)) return false;
    const std::vector<double> gentle = judge.evaluate(probe.configuration());
    const std::size_t changed = std::erase_if(watched, [&](EquationId id) {
      return !is_unchanged(id) && !(change_of(judge, id, gentle) < kJump * change_of(judge, id, values));
    });
    if (claim_ == Claim::Holds ? changed > 0 : watched.empty()) return false;
  }
  return true;
}

bool Implication::is_off() const {
  const Excerpt own = index_.excerpt({.enforced = {&statement_, 1}});
  const ConstraintGraph graph =
      graph::build_graph(own.incidence(), own.part_of(solved_), {.merge_points = false});
  return std::ranges::any_of(graph::whole_figure(graph).equations, [&](EquationId id) {
    return graph.equations[id].statement == statement_ &&
           !run::holds(graph.equations[id].check(), graph.error(id).value(), solved_.size);
  });
}

// Arcs are part of every file, so they go last, and only to keep the group tidy.
void Implication::trim(Group& premises, std::size_t seeded) const {
  if (premises.size() == seeded && seeded > kMostTrimmed) return;
  Group arcs;
  std::erase_if(premises, [&](StatementId id) {
    if (index_.constraint(id) == nullptr) arcs.push_back(id);
    return index_.constraint(id) == nullptr;
  });
  premises = minimal_subset(std::move(premises), [&](Group some) {
    some.insert(some.end(), arcs.begin(), arcs.end());
    return follows_from(some);
  });
  premises.insert(premises.end(), arcs.begin(), arcs.end());
}

std::optional<Group> Implication::minimal_premises(Group seed,
                                                   const llvm::DenseSet<std::uint32_t>& excluded) const {
  Group group = without(std::move(seed), statement_);
  const std::size_t seeded = group.size();
  group.insert(group.begin(), statement_);
  while (!follows_from(without(group, statement_))) {
    const std::size_t before = group.size();
    index_.grow(group, (3 * before) + 6, excluded);
    if (group.size() == before || (claim_ == Claim::Holds && before > seeded + kMostAdded))
      return std::nullopt;
  }
  group.erase(group.begin());
  trim(group, seeded);
  return group;
}

}  // namespace gcs::analysis
