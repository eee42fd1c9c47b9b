// The dimension that a setting for a bare param may have.
#pragma once

#include "compiler/model/model.h"

namespace gcs::semantics {

/// Gives each bare param of a finished model the dimension that fits all its uses, if there is one.
void infer_bare_param_dimensions(Model& model);

}  // namespace gcs::semantics
