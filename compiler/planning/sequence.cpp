#include "compiler/planning/sequence.h"

#include <algorithm>

#include "compiler/graph/elimination.h"
#include "compiler/graph/weighting.h"
#include "compiler/planning/assembly.h"
#include "compiler/planning/decomposition.h"
#include "compiler/planning/numeric_step.h"
#include "compiler/planning/shape_holds.h"

namespace gcs::planning {
namespace {

constexpr int kDeepestPlatform = 8;
/// Looking for a way to split an equation's block takes about as long as planning this many.
constexpr std::size_t kSplitWork = 10;

}  // namespace

Sequence::Sequence(Construction& construction, graph::Block block, const SequenceOptions& options)
    : construction_(construction), options_(options), propagation_(construction, std::move(block)) {}

bool Sequence::decompose_whole() {
  const graph::Block whole = propagation_.remainder();
  const graph::Primitives primitives = graph::primitives_of(construction_.graph, whole);
  const std::size_t freedom = primitives.world ? 0 : primitives.graph.rigid_freedom;
  return whole.variables.size() == whole.equations.size() + freedom && !construction_.has_failed() &&
         assemble(construction_, propagation_, whole, primitives,
                  decompose(primitives.graph, options_.method), 0);
}

// Drops the surplus equations from `rest` too.
bool Sequence::hold_free_variables(graph::Block& rest) {
  const graph::ConstraintGraph& graph = construction_.graph;
  const graph::Elimination elimination(graph::jacobian_of(graph, rest, propagation_.reached()), {}, {});
  if (elimination.free_columns().empty()) {
    for (const std::uint32_t row : elimination.dependent_rows()) rest.equations[row] = {};
    std::erase(rest.equations, graph::EquationId());
    return false;
  }
  construction_.held_count += elimination.free_columns().size();
  std::vector<graph::VariableId> held;
  std::vector<Term> values;
  for (const std::uint32_t column : elimination.free_columns()) held.push_back(rest.variables[column]);
  if (options_.holding == Holding::Everything) held = rest.variables;
  values.reserve(held.size());
  for (const graph::VariableId id : held) {
    const graph::Variable& variable = graph.variables[id];
    values.push_back(options_.holding == Holding::InPlace
                         ? graph.formulas->constant(variable.term.value())
                         : construction_.hold(describe(graph, id), variable.term.value(),
                                              graph.sketch.size / variable.scale));
  }
  propagation_.give(held, values, construction_.causes.add({.kind = Cause::Kind::Hold}), true);
  return true;
}

void Sequence::advance() {
  blocks_.clear();
  graph::Block rest;
  do {
    if (construction_.held_count == 0 || options_.holding != Holding::Everything) propagation_.run();
    rest = propagation_.remainder();
    unknown_count_ = rest.variables.size();
    if (rest.variables.empty()) return;
  } while (options_.settled && !construction_.has_failed() && hold_free_variables(rest));

  const graph::Incidences incidences = graph::incidences_of(construction_.graph, rest);
  const graph::Weighting weighting =
      graph::maximal_weighting(incidences, static_cast<std::uint32_t>(rest.variables.size()));
  if (!weighting.perfect()) return;
  for (const std::vector<std::uint32_t>& set : graph::residual_sets(incidences, weighting)) {
    graph::Block& block = blocks_.emplace_back();
    for (const std::uint32_t equation : set) {
      block.equations.push_back(rest.equations[equation]);
      block.variables.push_back(rest.variables[weighting.variable_of[equation]]);
    }
    std::ranges::sort(block.equations);
    std::ranges::sort(block.variables);
  }
}

Difficulty Sequence::start() {
  started_ = true;
  advance();
  Difficulty difficulty{.largest_block = blocks_.empty() && unknown_count_ > 0 ? SIZE_MAX : 0,
                        .unknowns = unknown_count_};
  for (const graph::Block& block : blocks_)
    difficulty.largest_block = std::max(difficulty.largest_block, block.variables.size());
  return difficulty;
}

std::size_t Sequence::known_count(const graph::Block& block) const {
  return std::ranges::count_if(block.variables, [&](graph::VariableId id) { return propagation_.knows(id); });
}

bool Sequence::split(const graph::Block& block) {
  const graph::ConstraintGraph& graph = construction_.graph;
  // The least that has a rigid part to split off is a triangle on a known point.
  if (block.variables.size() < 4 || options_.depth > kDeepestPlatform) return false;
  const graph::Primitives primitives = graph::primitives_of(graph, block);
  construction_.work += kSplitWork * block.equations.size();
  const auto assemble_by = [&](const decomposition::ClusterTree& tree) {
    return assemble(construction_, propagation_, block, primitives, tree, options_.depth);
  };
  return (options_.method != Method::Sequence &&
          assemble_by(construction_.trees.decompose(primitives.graph, options_.method))) ||
         assemble_by(split_off_platform(primitives));
}

bool Sequence::build(const graph::Block& block) {
  if (construction_.has_failed()) return false;
  if (!split(block) && !propagation_.take_algebraic_step(block) &&
      !add_numeric_step(construction_, propagation_, block, options_.settled))
    return false;
  propagation_.run();
  return true;
}

bool Sequence::finish() {
  while (!blocks_.empty()) {
    for (const graph::Block& block : blocks_) {
      if (known_count(block) == 0 && !build(block)) return false;
      if (known_count(block) < block.variables.size()) break;
    }
    advance();
  }
  return unknown_count_ == 0 && started_;
}

}  // namespace gcs::planning
