// A plan as JSON: see docs/plan-format.md.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "plan.h"

namespace gcs {

/// The newest that can be read. A plan is saved with the oldest version that runs it rightly.
inline constexpr int kPlanVersion = 4;

/// Equal plans give equal bytes.
std::string save_plan(const Plan& plan);

/// Whether the text is meant as a plan, sound or not: no source starts with a brace.
bool looks_like_plan(std::string_view text);

struct LoadedPlan {
  std::optional<Plan> plan;
  std::string error;  ///< What is wrong and where, if there is no plan.
};

/// The text is not trusted: a plan that loads can be run without reading or writing out of bounds.
LoadedPlan load_plan(std::string_view text);

}  // namespace gcs
