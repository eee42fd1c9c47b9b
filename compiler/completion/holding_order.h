// The order in which loose primitives are held: outward from what is still.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <span>
#include <vector>

#include "compiler/model/model.h"

namespace gcs::completion {

/// The loose entities that an equation or a suggestion is about.
using Tie = llvm::SmallVector<EntityId, 4>;

/// The next is the one that `equations` leave the least freedom, given those before it. Among such, one with
/// some `neighbours` there goes first: left for later, it might be caught between two that are in line with
/// it. `freedom` is 0 for what is still.
std::vector<EntityId> holding_order(const Store<EntityId, int>& freedom, std::span<const Tie> equations,
                                    std::span<const Tie> neighbours);

}  // namespace gcs::completion
