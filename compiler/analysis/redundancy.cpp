#include "compiler/analysis/redundancy.h"

#include <algorithm>
#include <functional>
#include <map>

#include "compiler/analysis/dependencies.h"
#include "compiler/analysis/implication.h"
#include "compiler/analysis/flood.h"

namespace gcs {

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

Redundancies find_redundancies(const StatementIndex& index, Probe& probe,
                                          llvm::DenseSet<std::uint32_t> set_aside, bool hasty) {
  Dependencies dependencies(probe);
  if (dependencies.empty()) return {};
  const ConstraintGraph& graph = probe.graph();
  std::map<StatementId, std::vector<EquationId>, std::greater<>> stated;
  for (const EquationId id : graph.equations.ids()) {
    const Equation& equation = graph.equations[id];
    if (equation.role == Equation::Role::Stated) stated[equation.statement].push_back(id);
    // The parallelism that a distance brings makes nothing redundant.
    if (equation.role == Equation::Role::Presumed) dependencies.strike_out({&id, 1});
  }
  // `fix` of what is exact has no equation at all.
  for (const Constraint& constraint : graph.model->constraints) {
    if (!constraint.candidate) stated[constraint.statement];
  }

  Redundancies found;
  for (const auto& [statement, equations] : stated) {
    const auto support = dependencies.support(equations);
    if (!support) continue;
    if (found.examined.size() == kMostShown && !hasty) {
      dependencies.strike_out(equations);
      found.others.push_back(statement);
      continue;
    }
    const Implication implication(index, graph.sketch, statement, Implication::Claim::Holds);
    Group seed = statements_of(index, graph, *support);
    std::optional<Group> premises = hasty ? without(std::move(seed), statement)
                                          : implication.minimal_premises(std::move(seed), set_aside);
    if (!premises) continue;
    dependencies.strike_out(equations);
    set_aside.insert(statement.index);
    found.examined.push_back({statement, std::move(*premises)});
  }
  return found;
}

}  // namespace gcs
