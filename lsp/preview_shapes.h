// The entities' shapes, in the file's unit, whether or not there is a plan.
#pragma once

#include "compiler/drawing/page_figure.h"
#include "compiler/model/sketch.h"
#include "solver/runner.h"

namespace gcs::lsp {

/// Refers to the model's names.
struct Shapes {
  /// A body is a point at its origin, and a line's ends are on either side of the figure.
  Store<EntityId, drawing::PageShape> of;
  drawing::Box box;  ///< Around the declared entities.
};

Shapes shapes_of(const Model& model, const Sketch& sketch);

/// Where a run has put the entities of the sketch.
Sketch sketch_after(const Model& model, Sketch sketch, const Runner& run);

/// Whether the file declares it, and it has a place.
bool is_drawn(const drawing::PageShape& shape);

}  // namespace gcs::lsp
