#include "compiler/planning/sequence.h"

#include <algorithm>

#include "compiler/graph/elimination.h"
#include "compiler/graph/weighting.h"
#include "compiler/planning/numeric_step.h"
#include "solver/verdict.h"

namespace gcs {

Sequence::Sequence(Construction& construction, Block block, bool settled)
    : construction_(construction), settled_(settled), propagation_(construction, std::move(block)) {}

bool Sequence::has_failed() {
  for (; conditions_seen_ < construction_.conditions.size(); ++conditions_seen_) {
    const Condition& condition = construction_.conditions[conditions_seen_];
    if (!holds(condition.kind, condition.term.value(), construction_.graph.sketch.size)) return true;
  }
  return false;
}

// Drops the surplus equations from `rest` too.
bool Sequence::hold_free_variables(Block& rest) {
  const ConstraintGraph& graph = construction_.graph;
  const Elimination elimination(jacobian_of(graph, rest, propagation_.reached()), {}, {});
  if (elimination.free_columns().empty()) {
    for (const std::uint32_t row : elimination.dependent_rows()) rest.equations[row] = {};
    std::erase(rest.equations, EquationId());
    return false;
  }
  if (!construction_.relaxation) {
    propagation_.guard_spans();
    construction_.relaxation = {.first_step = static_cast<std::uint32_t>(construction_.steps.size()),
                                .first_check = static_cast<std::uint32_t>(construction_.conditions.size())};
    loose_ = rest;
  }
  std::vector<VariableId> held;
  std::vector<Term> values;
  for (const std::uint32_t column : elimination.free_columns()) {
    held.push_back(rest.variables[column]);
    values.push_back(graph.formulas->constant(graph.variables[held.back()].term.value()));
  }
  propagation_.give(held, values, construction_.causes.add({.kind = Cause::Kind::Hold}), true);
  return true;
}

void Sequence::advance() {
  blocks_.clear();
  Block rest;
  do {
    propagation_.run();
    rest = propagation_.remainder();
    unknown_count_ = rest.variables.size();
    if (rest.variables.empty()) return;
  } while (settled_ && !has_failed() && hold_free_variables(rest));

  const Incidences incidences = incidences_of(construction_.graph, rest);
  const Weighting weighting =
      maximal_weighting(incidences, static_cast<std::uint32_t>(rest.variables.size()));
  if (!weighting.perfect()) return;
  for (const std::vector<std::uint32_t>& set : residual_sets(incidences, weighting)) {
    Block& block = blocks_.emplace_back();
    for (const std::uint32_t equation : set) {
      block.equations.push_back(rest.equations[equation]);
      block.variables.push_back(rest.variables[weighting.variable_of[equation]]);
    }
    std::ranges::sort(block.equations);
    std::ranges::sort(block.variables);
  }
}

Difficulty Sequence::start() {
  advance();
  Difficulty difficulty{.largest_block = blocks_.empty() && unknown_count_ > 0 ? SIZE_MAX : 0,
                        .unknowns = unknown_count_};
  for (const Block& block : blocks_)
    difficulty.largest_block = std::max(difficulty.largest_block, block.variables.size());
  return difficulty;
}

bool Sequence::finish() {
  while (!blocks_.empty()) {
    for (const Block& block : blocks_) {
      const auto known = static_cast<std::size_t>(std::ranges::count_if(
          block.variables, [&](VariableId id) { return static_cast<bool>(propagation_.value(id)); }));
      if (known == block.variables.size()) continue;
      if (known > 0) break;
      if (has_failed() || !add_numeric_step(construction_, propagation_, block, settled_)) return false;
      propagation_.run();
    }
    advance();
  }
  return unknown_count_ == 0;
}

}  // namespace gcs
