// Measurements on the sketch, for a `near` that is worked out from others.
#pragma once

#include "compiler/model/sketch.h"
#include "compiler/model/vocabulary.h"

namespace gcs::semantics {

/// Whether the file says where it and its parts lie.
bool is_sketched(const Model& model, const Sketch& sketch, EntityId id);

double measure_on_sketch(const Model& model, const Sketch& sketch, const MeasurementKind& kind,
                         Operands operands);

}  // namespace gcs::semantics
