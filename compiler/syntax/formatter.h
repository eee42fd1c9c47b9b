// Lays a file out in the one standard way. It changes blanks alone, and never joins or breaks a line.
#pragma once

#include <vector>

#include "compiler/support/diagnostic.h"
#include "compiler/support/source.h"

namespace gcs::syntax {

/// At most one edit for each line, in order. A line with any part of a statement that does not parse has
/// none.
std::vector<Edit> format(const Source& source);

}  // namespace gcs::syntax
