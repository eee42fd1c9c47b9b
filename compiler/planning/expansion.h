// Reads an equation's formula as a polynomial in the unknowns.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>

#include "compiler/graph/constraint_graph.h"
#include "compiler/planning/form.h"

namespace gcs {

struct Expansion {
  Polynomial numerator;
  /// Whether a denominator was cleared, so that a zero of the polynomial need not be one of the term.
  bool cleared = false;
};

/// None if the degree is above two, or a function is applied to an unknown. `leaf` gives each leaf's form.
std::optional<Expansion> expand(const ConstraintGraph& graph, Term term, llvm::function_ref<Form(Slot)> leaf);

}  // namespace gcs
