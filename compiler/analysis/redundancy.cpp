#include "compiler/analysis/redundancy.h"

#include <functional>
#include <map>

#include "compiler/analysis/dependencies.h"
#include "compiler/analysis/flood.h"
#include "compiler/analysis/implication.h"
#include "compiler/model/joints.h"

namespace gcs::analysis {

Group statements_of(const StatementIndex& index, const ConstraintGraph& graph,
                    std::span<const EquationId> equations) {
  Group group;
  llvm::DenseSet<std::uint32_t> taken;
  for (const EquationId id : equations) {
    const StatementId statement = graph.equations[id].statement;
    if (statement && !index.entities(statement).empty() && taken.insert(statement.index).second)
      group.push_back(statement);
  }
  return group;
}

Group first_order_premises(const StatementIndex& index, const Sketch& solved, const Group& group,
                           StatementId statement) {
  const Excerpt excerpt = index.excerpt({.enforced = group});
  Probe probe(excerpt.incidence(), excerpt.part_of(solved));
  const Dependencies dependencies(probe);
  for (const EquationId id : probe.whole().equations) {
    if (probe.graph().equations[id].statement != statement) continue;
    if (const auto support = dependencies.support({&id, 1}))
      return statements_of(index, probe.graph(), *support);
  }
  return group;
}

namespace {

/// The neighbourhoods in which a short dependency is looked for, in statements.
constexpr std::size_t kFewestNear = 16;
constexpr std::size_t kMostNear = 130;
/// In a flood, so many statements are tried for each one that is shown.
constexpr std::size_t kMostTried = 20;

/// Whether the statement is a joint that closes a loop of others and lets it move all the same, as the second
/// hinge of a door does. A second joint between the same two frames closes none.
bool closes_mobile_loop(const StatementIndex& index, StatementId statement, const Group& premises) {
  const auto moves = [](const joint::Freedom& freedom) {
    return freedom.turn || freedom.travel || freedom.swivel;
  };
  const Constraint* own = index.constraint(statement);
  const std::optional<joint::Freedom> freedom = own != nullptr ? joint::freedom_of(*own) : std::nullopt;
  if (!freedom || !moves(*freedom)) return false;
  bool is_mobile = false;
  for (const StatementId id : premises) {
    const Constraint* premise = index.constraint(id);
    if (id == statement || premise == nullptr) continue;
    const std::optional<joint::Freedom> other = joint::freedom_of(*premise);
    if (!other || std::ranges::is_permutation(premise->operands, own->operands)) return false;
    is_mobile |= moves(*other);
  }
  return is_mobile;
}

class RedundancyFinder {
 public:
  RedundancyFinder(const StatementIndex& index, Probe& probe, llvm::DenseSet<std::uint32_t> set_aside);

  /// The statements of which an elimination finds every equation dependent. They can all go together.
  Group dependent_statements(const graph::Elimination& elimination, const Block& block) const;
  /// From a basis of all dependencies, which misses none but may be far larger than the figure.
  std::vector<Redundancy> find_all(bool hasty);
  /// As many as are shown, of those that follow from their neighbours.
  std::vector<Redundancy> find_first();
  /// The same as the first, for all that has not been found.
  Group find_others();

 private:
  /// The fewest earlier neighbours that it depends on to first order, if there are any.
  std::optional<Group> near_premises(StatementId statement) const;
  bool examine(StatementId statement, Group seed, std::vector<Redundancy>& found);

  const StatementIndex& index_;
  Probe& probe_;
  const ConstraintGraph& graph_;
  llvm::DenseSet<std::uint32_t> set_aside_;
  std::map<StatementId, std::vector<EquationId>, std::greater<>> stated_;
};

RedundancyFinder::RedundancyFinder(const StatementIndex& index, Probe& probe,
                                   llvm::DenseSet<std::uint32_t> set_aside)
    : index_(index), probe_(probe), graph_(probe.graph()), set_aside_(std::move(set_aside)) {
  for (const EquationId id : graph_.equations.ids()) {
    const graph::Equation& equation = graph_.equations[id];
    if (equation.role == graph::Equation::Role::Stated) stated_[equation.statement].push_back(id);
  }
  // `fix` of what is exact has no equation at all.
  for (const Constraint& constraint : graph_.model->constraints) {
    if (!constraint.candidate) stated_[constraint.statement];
  }
}

Group RedundancyFinder::dependent_statements(const graph::Elimination& elimination,
                                             const Block& block) const {
  std::map<StatementId, std::size_t> counts;
  for (const std::uint32_t row : elimination.dependent_rows()) {
    const graph::Equation& equation = graph_.equations[block.equations[row]];
    if (equation.role == graph::Equation::Role::Stated) ++counts[equation.statement];
  }
  Group dependent;
  for (const auto& [statement, count] : counts) {
    if (count == stated_.at(statement).size()) dependent.push_back(statement);
  }
  return dependent;
}

std::optional<Group> RedundancyFinder::near_premises(StatementId statement) const {
  Group near{statement};
  for (std::size_t size = kFewestNear; size <= kMostNear && near.size() < size; size *= 2) {
    const std::size_t before = near.size();
    index_.grow(near, size, [&](StatementId id) {
      return set_aside_.contains(id.index) || (id > statement && index_.constraint(id) != nullptr);
    });
    if (near.size() == before) break;
    const Excerpt excerpt = index_.excerpt({.enforced = near});
    Probe probe(excerpt.incidence(), excerpt.part_of(graph_.sketch));
    Dependencies dependencies(probe);
    if (dependencies.empty()) continue;
    dependencies.strike_out_presumed(probe.graph());
    std::vector<EquationId> own = probe.whole().equations;
    std::erase_if(own, [&](EquationId id) {
      const graph::Equation& equation = probe.graph().equations[id];
      return equation.statement != statement || equation.role != graph::Equation::Role::Stated;
    });
    if (const auto support = dependencies.support(own)) return statements_of(index_, probe.graph(), *support);
  }
  return std::nullopt;
}

bool RedundancyFinder::examine(StatementId statement, Group seed, std::vector<Redundancy>& found) {
  const Implication implication(index_, graph_.sketch, statement, Implication::Claim::Holds);
  std::optional<Group> premises = implication.minimal_premises(std::move(seed), set_aside_);
  if (!premises || closes_mobile_loop(index_, statement, *premises)) return false;
  set_aside_.insert(statement.index);
  found.push_back({statement, std::move(*premises)});
  return true;
}

std::vector<Redundancy> RedundancyFinder::find_all(bool hasty) {
  Dependencies dependencies(probe_);
  dependencies.strike_out_presumed(graph_);
  std::vector<Redundancy> found;
  for (const auto& [statement, equations] : stated_) {
    const auto support =
        set_aside_.contains(statement.index) ? std::nullopt : dependencies.support(equations);
    if (!support) continue;
    Group seed = statements_of(index_, graph_, *support);
    if (closes_mobile_loop(index_, statement, seed)) {
      dependencies.strike_out(equations);
      continue;
    }
    if (hasty) {
      found.push_back({statement, without(std::move(seed), statement)});
    } else {
      std::optional<Group> near = seed.size() > kFewestNear ? near_premises(statement) : std::nullopt;
      if (!examine(statement, near && near->size() < seed.size() ? *near : seed, found)) continue;
      if (found.size() == kMostShown) break;
    }
    dependencies.strike_out(equations);
  }
  return found;
}

std::vector<Redundancy> RedundancyFinder::find_first() {
  std::vector<Redundancy> found;
  std::size_t tried = 0;
  for (const auto& [statement, equations] : stated_) {
    if (found.size() == kShownOfFlood || ++tried > kMostTried * kShownOfFlood) break;
    if (std::optional<Group> near = near_premises(statement)) examine(statement, std::move(*near), found);
  }
  return found;
}

Group RedundancyFinder::find_others() {
  Block rest = probe_.whole();
  std::erase_if(rest.equations, [&](EquationId id) {
    const graph::Equation& equation = graph_.equations[id];
    return equation.role == graph::Equation::Role::Presumed || set_aside_.contains(equation.statement.index);
  });
  // Later statements tend to be found the dependent ones.
  const auto ranks = mapped(rest.equations, [&](EquationId id) { return id.index; });
  return dependent_statements(graph::Elimination(probe_.jacobian(rest), ranks, {}), rest);
}

}  // namespace

Redundancies find_redundancies(const StatementIndex& index, Probe& probe,
                               llvm::DenseSet<std::uint32_t> set_aside, bool hasty) {
  const graph::Elimination& elimination = probe.elimination();
  if (elimination.dependent_rows().empty()) return {};
  RedundancyFinder finder(index, probe, std::move(set_aside));
  if (hasty) return {finder.find_all(true)};
  Redundancies found;
  if (finder.dependent_statements(elimination, probe.whole()).size() > kMostShown)
    found.examined = finder.find_first();
  const bool is_flood = !found.examined.empty();
  if (!is_flood) found.examined = finder.find_all(false);
  if (is_flood || found.examined.size() == kMostShown) found.others = finder.find_others();
  return found;
}

}  // namespace gcs::analysis
