// A plan as JSON: see docs/plan-format.md.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "solver/plan.h"

namespace gcs {

inline constexpr int kPlanVersion = 1;

/// Equal plans give equal bytes.
std::string save_plan(const Plan& plan);

struct LoadedPlan {
  std::optional<Plan> plan;
  std::string error;  ///< What is wrong and where, if there is no plan.
};

/// The text is not trusted: a plan that loads can be run without reading or writing out of bounds.
LoadedPlan load_plan(std::string_view text);

}  // namespace gcs
