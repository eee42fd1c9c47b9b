// The nearest others of each of some points, by a k-d tree.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <array>
#include <cstdint>
#include <vector>

namespace gcs::completion {

/// For each point, up to `count` indices, nearest first.
std::vector<llvm::SmallVector<std::uint32_t, 8>> nearest_neighbours(
    const std::vector<std::array<double, 3>>& points, std::size_t count);

}  // namespace gcs::completion
