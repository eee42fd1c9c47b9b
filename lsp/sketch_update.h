// Rewrites the `near` positions to the solved ones.
#pragma once

#include <vector>

#include "compiler/compiler.h"

namespace gcs::lsp {

/// Only numbers that are off are touched, so what `fix` holds keeps all its digits and its params. Empty if
/// the file has errors.
std::vector<Edit> sketch_update(const Compilation& compilation);

}  // namespace gcs::lsp
