// A plan for people to read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "solver/plan.h"

namespace gcs::codegen {

/// The statement as it was written, with its label.
std::string text_of(const PlanStatement& statement);

/// "mm", "mm^2 deg", or nothing, for these powers of length and angle.
std::string unit_text(const Plan& plan, std::array<int, 2> powers);

/// The steps that the summary counts. The others only prepare values or take measures.
std::vector<const Step*> construction_steps(const Plan& plan);

/// The decomposition tree, if there is one, then the steps, then their summary.
std::string plan_in_words(const Plan& plan);

}  // namespace gcs::codegen
