// Reads a block's instructions as polynomials.
#pragma once

#include <optional>

#include "compiler/planning/roots/embedding.h"

namespace gcs::planning::roots {

/// Every root of the block is one of theirs. They may have others, since signs are squared away and divisors
/// cleared. None if an equation is not algebraic, as one with an arc's length is not.
std::optional<homotopy::System> read_polynomials(const CompactSystem& block, const Embedding& embedding,
                                                 double size);

}  // namespace gcs::planning::roots
