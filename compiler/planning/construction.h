// A figure's construction as formulas: what planning makes, and what a plan is written from.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <optional>
#include <string>
#include <vector>

#include "compiler/graph/constraint_graph.h"
#include "compiler/planning/causes.h"
#include "solver/plan.h"

namespace gcs {

struct BuildStep {
  StepClass step_class = StepClass::Explicit;
  llvm::SmallVector<EntityId, 1> entities;
  llvm::SmallVector<Term, 2> outputs;  ///< One for each unknown.
  CauseId cause;
  std::optional<EquationSystem> system;  ///< Over the formulas' slots.
};

/// What must hold for the construction to be a solution.
struct Condition {
  CheckKind kind = CheckKind::Agrees;
  Term term;
  std::string subject;  ///< If empty: whatever is built from its cause.
  CauseId cause;
  StatementId statement;  ///< Besides those of its cause.
  std::uint32_t choice_count = 0;
  bool of_measure = false;
};

struct Construction {
  Construction(ConstraintGraph built_graph, Departures chosen)
      : graph(std::move(built_graph)), departures(std::move(chosen)) {}

  ConstraintGraph graph;
  Departures departures;
  Causes causes;
  std::vector<BuildStep> steps;
  std::vector<Condition> conditions;  ///< In the order in which they come to matter.
  /// Counts steps and conditions in place of a plan's steps and checks, and has the formulas' slots.
  std::optional<Relaxation> relaxation;

  /// Each variable's final value, and what it follows from.
  Store<VariableId, Term> values;
  Store<VariableId, CauseId> value_causes;

  /// `preferred`, unless the search is trying the alternative.
  bool choose(Choice choice, bool preferred) const {
    return preferred == (departures.alternative(choice) == 0);
  }
  /// The sketch that shows the final values.
  Sketch solved_sketch() const {
    Configuration solved;
    for (const Term value : values) solved.add(value.value());
    return graph.sketch_of(solved);
  }
  /// A measured term, on the final values.
  Term built(Term measured) const {
    return graph.formulas->substitute(measured, [&](Slot slot) {
      const VariableId variable = graph.variable_at(slot);
      return variable ? values[variable] : Term();
    });
  }
};

}  // namespace gcs
