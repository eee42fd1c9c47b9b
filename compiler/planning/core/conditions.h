// What a construction must check, and whether it passes with the params' defaults.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/planning/core/construction.h"

namespace gcs::planning::inline core {

/// The guards on params alone. They come before all else.
void require_valid_params(Construction& construction);

/// The other guards. The values must be final.
void require_figure(Construction& construction);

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

/// The statements that the final values do not satisfy, in the order of the file. None if a step has failed.
std::optional<std::vector<StatementId>> unmet_statements(Construction& construction);

/// In the order of the file.
std::vector<StatementId> statements_of(const Construction& construction, const Condition& condition);

}  // namespace gcs::planning::inline core
