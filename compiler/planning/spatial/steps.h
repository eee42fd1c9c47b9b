// The steps that solve several attributes together.
#pragma once

#include "compiler/graph/system_builder.h"
#include "compiler/planning/spatial/closed_forms.h"

namespace gcs::planning::spatial {

/// A residual set.
struct Knot {
  graph::Block block;
  std::vector<graph::AttributeId> attributes;  ///< Sorted.
  std::vector<Piece*> pieces;                  ///< Those whose pose is among its unknowns.
};

// Each gives its values to `forms`. It does nothing, and returns false, if it does not apply.

/// For positions and radii that come down to linear equations and square roots.
bool add_coupled_step(Construction& construction, const Layout& layout, ClosedForms& forms, const Knot& knot);

/// By iteration, on six unknowns for each body or piece. It needs a simple root, unless `accept_singular`.
bool add_numeric_step(Construction& construction, const Layout& layout, ClosedForms& forms, const Knot& knot,
                      bool accept_singular);

}  // namespace gcs::planning::spatial
