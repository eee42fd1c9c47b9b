// The origin, the axes and the coordinate planes.
#pragma once

#include <string_view>

#include "compiler/model/model.h"
#include "compiler/semantics/scope.h"

namespace gcs::semantics {

/// In either space.
bool is_built_in(std::string_view name);

/// Adds those of the model's space.
void add_built_ins(Model& model, Scope& scope);

}  // namespace gcs::semantics
