// Gathers formulas into a system for the runtime's iteration. Its slots are those of the formulas.
#pragma once

#include <span>

#include "compiler/graph/constraint_graph.h"
#include "compiler/graph/weighting.h"
#include "solver/numeric/linearization.h"
#include "solver/plan.h"

namespace gcs::graph {

/// A system over the formulas' slots. What the residuals read that is neither measured nor made from the
/// unknowns is left for someone else to compute.
EquationSystem make_system(Formulas& formulas, std::vector<EquationSystem::Unknown> unknowns,
                           std::span<const Term> residuals, std::vector<EquationSystem::Rotor> rotors = {});

/// The system of these equations in these variables.
EquationSystem make_system(const ConstraintGraph& graph, std::span<const VariableId> variables,
                           std::span<const EquationId> equations);

/// Equations and the variables that they tie together.
struct Block {
  std::vector<VariableId> variables;
  std::vector<EquationId> equations;

  /// Takes out the equations at these positions.
  void drop(llvm::ArrayRef<std::uint32_t> rows) {
    for (const std::uint32_t row : rows) equations[row] = {};
    std::erase(equations, EquationId());
  }
};

/// All variables, and the figure's own equations.
Block whole_figure(const ConstraintGraph& graph);

/// At these values of its slots.
numeric::SparseRows jacobian_of(const EquationSystem& system, double* values);
/// A row for each of the block's equations and a column for each of its variables, in lengths.
numeric::SparseRows jacobian_of(const ConstraintGraph& graph, const Block& block, const Configuration& at);

/// The same for any measured lengths, at the sketch.
numeric::SparseRows jacobian_of(const ConstraintGraph& graph, std::span<const VariableId> variables,
                                std::span<const Term> lengths);

/// For each of the block's equations, the positions of its variables in the block.
Incidences incidences_of(const ConstraintGraph& graph, const Block& block);

/// What is never split.
enum class Grain : std::uint8_t { Variables, Entities };

/// The connected parts of a block. Equations that have none of its variables are left out.
std::vector<Block> split_into_components(const ConstraintGraph& graph, const Block& block,
                                         Grain grain = Grain::Variables);

}  // namespace gcs::graph
