// Compares two poses of one figure.
#pragma once

#include "compiler/model/sketch.h"

namespace gcs::lsp::preview {

/// How far an entity has moved, as a fraction of the figure. A line may reverse or slide, and not have moved.
double distance_between(const Model& model, const Sketch& from, const Sketch& to, EntityId id);
/// The farthest that any has.
double distance_between(const Model& model, const Sketch& from, const Sketch& to);

}  // namespace gcs::lsp::preview
