#include "compiler/graph/system_builder.h"

#include <llvm/ADT/DenseSet.h>

#include <algorithm>

#include "compiler/support/disjoint_sets.h"

namespace gcs::graph {

EquationSystem make_system(Formulas& formulas, std::vector<EquationSystem::Unknown> unknowns,
                           std::span<const Term> residuals, std::vector<EquationSystem::Rotor> rotors) {
  EquationSystem system{.unknowns = std::move(unknowns), .rotors = std::move(rotors)};
  llvm::DenseSet<Slot> given;
  Slot first = kNoSlot;
  for (const EquationSystem::Unknown& unknown : system.unknowns) {
    given.insert(unknown.slot);
    if (!formulas.is_measured(unknown.slot)) first = std::min(first, unknown.slot);
  }
  for (const EquationSystem::Rotor& rotor : system.rotors) {
    given.insert(rotor.axes.begin(), rotor.axes.end());
    first = std::min(first, std::ranges::min(rotor.axes));
  }
  llvm::DenseSet<Slot> dependent = given;
  // Instructions are large, so they are counted before they are copied.
  std::vector<Slot> results;
  for (const Term residual : residuals) {
    const auto may_depend = [&](Slot slot) {
      return (formulas.is_measured(slot) || slot > first) &&
             formulas.kind(slot) == Formulas::Kind::Operation && !given.contains(slot);
    };
    for (const Slot slot : formulas.cone(residual, may_depend)) {
      if (!formulas.is_measured(slot)) {
        if (std::ranges::none_of(formulas.operands(slot),
                                 [&](Slot read) { return dependent.contains(read); })) {
          continue;
        }
        dependent.insert(slot);
      }
      results.push_back(slot);
    }
    system.equations.push_back({static_cast<std::uint32_t>(results.size()), residual.slot()});
  }
  system.instructions.reserve(results.size());
  for (const Slot slot : results) system.instructions.push_back(formulas.instruction(slot));
  return system;
}

namespace {

std::vector<EquationSystem::Unknown> unknowns_of(const ConstraintGraph& graph,
                                                 std::span<const VariableId> variables) {
  return mapped(variables, [&](VariableId id) {
    return EquationSystem::Unknown{.slot = graph.variables[id].term.slot(),
                                   .scale = graph.variables[id].scale};
  });
}

}  // namespace

EquationSystem make_system(const ConstraintGraph& graph, std::span<const VariableId> variables,
                           std::span<const EquationId> equations) {
  const auto residuals = mapped(equations, [&](EquationId id) { return graph.residual(id); });
  return make_system(*graph.formulas, unknowns_of(graph, variables), residuals);
}

Block whole_figure(const ConstraintGraph& graph) {
  Block block;
  for (const VariableId id : graph.variables.ids()) block.variables.push_back(id);
  for (const EquationId id : graph.equations.ids()) {
    if (graph.equations[id].is_own()) block.equations.push_back(id);
  }
  return block;
}

numeric::SparseRows jacobian_of(const EquationSystem& system, double* values) {
  numeric::Linearization linearization(system);
  linearization.evaluate(values);
  linearization.differentiate(values);
  return linearization.jacobian();
}

numeric::SparseRows jacobian_of(const ConstraintGraph& graph, const Block& block, const Configuration& at) {
  const EquationSystem system = make_system(graph, block.variables, block.equations);
  return jacobian_of(system, graph.evaluate(at).data());
}

// The formulas' values are the sketch's already, so evaluating them again changes none.
numeric::SparseRows jacobian_of(const ConstraintGraph& graph, std::span<const VariableId> variables,
                                std::span<const Term> lengths) {
  const EquationSystem system = make_system(*graph.formulas, unknowns_of(graph, variables), lengths);
  return jacobian_of(system, graph.formulas->values().data());
}

Incidences incidences_of(const ConstraintGraph& graph, const Block& block) {
  llvm::DenseMap<std::uint32_t, std::uint32_t> position;
  for (std::uint32_t i = 0; i < block.variables.size(); ++i) position[block.variables[i].index] = i;
  Incidences incidences(block.equations.size());
  for (std::size_t i = 0; i < block.equations.size(); ++i) {
    for (const VariableId variable : graph.variables_of(block.equations[i])) {
      if (const auto found = position.find(variable.index); found != position.end())
        incidences[i].push_back(found->second);
    }
  }
  return incidences;
}

std::vector<Block> split_into_components(const ConstraintGraph& graph, const Block& block, Grain grain) {
  const Incidences incidences = incidences_of(graph, block);
  DisjointSets sets(block.variables.size());
  for (const auto& variables : incidences) {
    for (const std::uint32_t variable : variables) sets.join(variables[0], variable);
  }
  for (std::uint32_t i = 1; grain == Grain::Entities && i < block.variables.size(); ++i) {
    if (graph.variables[block.variables[i]].entity == graph.variables[block.variables[i - 1]].entity)
      sets.join(i, i - 1);
  }

  std::vector<Block> components;
  std::vector<std::size_t> component_of(block.variables.size());
  for (std::uint32_t i = 0; i < block.variables.size(); ++i) {
    if (sets.find(i) == i) {
      component_of[i] = components.size();
      components.emplace_back();
    }
    components[component_of[sets.find(i)]].variables.push_back(block.variables[i]);
  }
  for (std::size_t i = 0; i < block.equations.size(); ++i) {
    if (incidences[i].empty()) continue;
    components[component_of[sets.find(incidences[i][0])]].equations.push_back(block.equations[i]);
  }
  return components;
}

}  // namespace gcs::graph
