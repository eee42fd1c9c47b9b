// Reads any equation in space as a polynomial of degree two at most, if squaring one or two lengths makes it
// one.
#pragma once

#include <optional>

#include "compiler/graph/constraint_graph.h"
#include "compiler/planning/core/linear_form.h"

namespace gcs::planning::spatial {

/// `form_of` gives each coordinate's form, and may give a length's. None if it lacks a coordinate's. Squaring
/// lets in roots at which a length would be negative.
std::optional<Polynomial> polynomial_of(const graph::ConstraintGraph& graph, Term equation,
                                        llvm::function_ref<std::optional<LinearForm>(Slot)> form_of);

/// What a mate's equations say, in the forms that are most likely to be polynomials.
llvm::SmallVector<Term, 3> algebraic_forms(const graph::ConstraintGraph& graph, graph::MateId mate);

}  // namespace gcs::planning::spatial
