// The nearest others of each of some points, by a k-d tree.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <vector>

#include "solver/triple.h"

namespace gcs::completion::inline suggestions {

/// For each point, up to `count` indices, nearest first.
std::vector<llvm::SmallVector<std::uint32_t, 8>> nearest_neighbours(const std::vector<Vec3>& points,
                                                                    std::size_t count);

}  // namespace gcs::completion::inline suggestions
