// Every real solution of a plan.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <functional>

#include "compiler/model/model.h"
#include "compiler/support/cancellation.h"
#include "solver/plan.h"
#include "solver/runner.h"

namespace gcs::compiler {

using TakeSolution = llvm::function_ref<bool(const Plan&, const Runner&)>;

/// For the homotopy that finds the roots of numeric steps.
struct SolutionOptions {
  /// Once it has followed so many paths, it looks for no more roots.
  std::size_t path_limit = 50000;
  /// 0 for one on each core. The solutions and their order are the same for any number.
  std::size_t threads = 0;
  Cancellation cancellation;
  /// Is told now and then, on the calling thread, how many paths have been followed.
  std::function<void(std::size_t)> progress;
  /// If not null, gets whether the limit cut the search short.
  bool* reached_path_limit = nullptr;
};

/// Calls `take` on each distinct solution for the params that `runner` has just been run with, until it
/// returns false. If that run found a figure, it comes first. Returns whether that was surely all of them.
///
/// A plan holds one set of choices, so the others are compiled from the model that it was made of.
bool for_each_solution(Model model, const Runner& runner, bool solved, TakeSolution take,
                       const SolutionOptions& options = {});
/// For a saved plan, whose model is read from the text that it keeps.
bool for_each_solution(const Plan& plan, const Runner& runner, bool solved, TakeSolution take,
                       const SolutionOptions& options = {});

}  // namespace gcs::compiler
