// A model's entities as they are drawn, in the file's unit, whether or not there is a plan.
#pragma once

#include "compiler/drawing/flat_figure.h"
#include "compiler/drawing/scene.h"
#include "compiler/model/sketch.h"

namespace gcs::lsp::preview {

// Both keep the entities' indices, and refer to the model's names.

/// Its box is around the declared entities, and a line's ends are on either side of that.
drawing::FlatFigure flat_figure_of(const Model& model, const Sketch& sketch);
drawing::Scene scene_of(const Model& model, const Sketch& sketch);

}  // namespace gcs::lsp::preview
