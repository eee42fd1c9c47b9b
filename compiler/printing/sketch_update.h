// Rewrites the `near` positions to the solved ones.
#pragma once

#include <vector>

#include "compiler/model/sketch.h"
#include "compiler/support/diagnostic.h"

namespace gcs::printing {

/// Only numbers that are off are touched, so what `fix` holds keeps all its digits and its params. A `near`
/// that serves several instances, or follows another entity's, stays as it is.
std::vector<Edit> sketch_update(const Model& model, const Sketch& solved);

/// The same for some entities, which are sorted, to the resolution of a figure of size `scale`. Those that
/// have no `near` get one.
std::vector<Edit> sketch_update(const Model& model, const Sketch& solved, llvm::ArrayRef<EntityId> moved,
                                double scale);

/// Whether its `near`, or the place for one, is its own.
bool has_own_sketch(const Model& model, EntityId id);

}  // namespace gcs::printing
