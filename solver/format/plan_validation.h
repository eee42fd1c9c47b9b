// The rules that tie a plan's parts together. Single indices are checked as they are read.
#pragma once

#include <optional>
#include <string>

#include "solver/plan.h"

namespace gcs::format {

/// The first rule that the plan breaks, with the path of the field at fault.
std::optional<std::string> find_inconsistency(const Plan& plan);

}  // namespace gcs::format
