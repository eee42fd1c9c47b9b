// Every real solution of a plan.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/model/model.h"
#include "solver/plan.h"
#include "solver/runner.h"

namespace gcs::compiler {

using TakeSolution = llvm::function_ref<bool(const Plan&, const Runner&)>;

/// Calls `take` on each distinct solution for the params that `runner` has just been run with, until it
/// returns false. If that run found a figure, it comes first. Returns whether that was surely all of them.
///
/// A plan holds one set of choices, so the others are compiled from the model that it was made of.
bool for_each_solution(Model model, const Runner& runner, bool solved, TakeSolution take);
/// For a saved plan, whose model is read from the text that it keeps.
bool for_each_solution(const Plan& plan, const Runner& runner, bool solved, TakeSolution take);

}  // namespace gcs::compiler
