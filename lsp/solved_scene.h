// The shapes of a figure in space, whether or not there is a plan.
#pragma once

#include "compiler/graph/sketch.h"
#include "compiler/interchange/scene.h"

namespace gcs::lsp {

Shape spatial_shape(const Model& model, const Sketch& sketch, EntityId id);

/// Its solids have the entities' indices. They lie where `run` has put them, or with no run, where the sketch
/// has.
SpaceScene scene_of(const Model& model, const Sketch& sketch, const Runner* run);

}  // namespace gcs::lsp
