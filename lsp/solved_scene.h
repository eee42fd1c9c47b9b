// The shapes of a figure in space, whether or not there is a plan.
#pragma once

#include "compiler/drawing/scene.h"
#include "compiler/model/sketch.h"

namespace gcs::lsp {

Shape spatial_shape(const Model& model, const Sketch& sketch, EntityId id);

/// Its solids have the entities' indices. They lie where `run` has put them, or with no run, where the sketch
/// has.
drawing::SpaceScene scene_of(const Model& model, const Sketch& sketch, const Runner* run);

}  // namespace gcs::lsp
