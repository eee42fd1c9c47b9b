// What a sweep reports. `only` is the list of `--only`; a name that does not fit throws a `CallError`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/gcsc/common/call_error.h"
#include "solver/plan.h"

namespace gcs::gcsc::sweep {

struct Column {
  std::string name;  ///< "A.x", "hole.radius"
  Slot slot = 0;
};

std::vector<Column> chosen_columns(const Plan& plan, std::optional<std::string_view> only);

/// A frame that `only` names counts as the point at its origin.
std::vector<const PlanEntity*> chosen_points(const Plan& plan, std::optional<std::string_view> only);

}  // namespace gcs::gcsc::sweep
