// The entities' shapes, in the file's unit, whether or not there is a plan.
#pragma once

#include "compiler/graph/sketch.h"
#include "compiler/interchange/page_figure.h"
#include "solver/runner.h"

namespace gcs::lsp {

/// Refers to the model's names.
struct Shapes {
  /// A body is a point at its origin, and a line's ends are on either side of the figure.
  Store<EntityId, PageShape> of;
  Box box;  ///< Around the declared entities.
};

Shapes shapes_of(const Model& model, const Sketch& sketch);

/// Where a run has put the entities of the sketch.
Sketch sketch_after(const Model& model, Sketch sketch, const Runner& run);

/// Whether the file declares it, and it has a place.
bool is_drawn(const PageShape& shape);

}  // namespace gcs::lsp
