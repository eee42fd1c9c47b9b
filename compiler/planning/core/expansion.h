// Reads an equation's formula as a polynomial in the unknowns.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>

#include "compiler/graph/constraint_graph.h"
#include "compiler/planning/core/linear_form.h"

namespace gcs::planning::inline core {

/// None if the degree is above two, or a function is applied to an unknown. `leaf` gives each leaf's form.
/// Denominators are cleared, and the magnitude of an unknown keeps the sketch's side.
std::optional<Polynomial> expand(const graph::ConstraintGraph& graph, Term term,
                                 llvm::function_ref<LinearForm(Slot)> leaf);

}  // namespace gcs::planning::inline core
