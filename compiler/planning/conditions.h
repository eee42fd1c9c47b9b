// What a construction must check, and whether it passes with the params' defaults.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compiler/planning/construction.h"

namespace gcs {

/// The guards on params alone. They come before all else.
void require_valid_params(Construction& construction);

/// The other guards, and that these equations hold. The values must be final.
void require_figure(Construction& construction, std::span<const EquationId> unproven);

/// Why a construction is not a solution.
struct Fault {
  Condition condition;
  std::size_t position = 0;  ///< Among the conditions: how far the construction got.
  std::string message;       ///< Empty if the condition's own description will do.
};

/// The first of the conditions so far that fails.
std::optional<Fault> first_failed_condition(const Construction& construction);

/// The same, or else an equation that is off or a line that has collapsed. The values must be final.
std::optional<Fault> find_fault(Construction& construction);

/// Whether the final values are a solution but for some statements.
bool holds_without(Construction& construction, llvm::function_ref<bool(StatementId)> is_excused);

/// In the order of the file.
std::vector<StatementId> statements_of(const Construction& construction, const Condition& condition);

}  // namespace gcs
