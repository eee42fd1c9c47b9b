// What the numbers of an entity are called.
#pragma once

#include <string>
#include <vector>

#include "solver/plan.h"

namespace gcs::codegen {

/// In the order of its slots: "x", "y", "radius", "start.x", ...
std::vector<std::string> slot_names(ShapeKind kind, int space);

}  // namespace gcs::codegen
