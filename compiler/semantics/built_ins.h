// The origin, the axes and the coordinate planes.
#pragma once

#include <string_view>

#include "compiler/model/model.h"
#include "compiler/semantics/names.h"

namespace gcs::semantics {

/// In either space.
bool is_built_in(std::string_view name);

/// Declares those of that space. With a model, they become its first entities.
void declare_built_ins(Names& names, int space, Model* model = nullptr);

}  // namespace gcs::semantics
