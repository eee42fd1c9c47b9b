// Lists a figure's real solutions, by trying every alternative of every choice.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/planning/attempt.h"

namespace gcs::planning {

/// Calls `take` on each distinct solution that has not folded onto itself, starting with the one that
/// `solved` shows, until it returns false or the work runs out. Returns whether that was all of them; never
/// so unless `finder` knows every root of each numeric step.
bool for_each_solution(const Incidence& incidence, const Sketch& solved, Method method,
                       roots::RootFinder& finder, llvm::function_ref<bool(const Construction&)> take);

}  // namespace gcs::planning
