// A plan for people to read.
#pragma once

#include <string>
#include <vector>

#include "compiler/model/units.h"
#include "solver/plan.h"
#include "solver/range.h"

namespace gcs::codegen {

/// The statement as it was written, with its label, and with its instance as a comment.
std::string text_of(const PlanStatement& statement);

inline std::string unit_text(const Plan& plan, std::array<int, 2> powers) {
  return model::unit_text(plan.unit, {powers[0], powers[1]});
}

/// The steps that the summary counts. The others only prepare values or take measures.
std::vector<const Step*> construction_steps(const Plan& plan);

/// The decomposition tree, if there is one, then the steps, then their summary.
std::string plan_in_words(const Plan& plan);

/// "10 mm <= c <= 70 mm", "width > 0 mm", "turn: any value".
std::string range_in_words(const Plan& plan, std::size_t param, const ParamRange& range);

/// "At c = 70.1 mm, C cannot be built: ...", for an end that is a bound.
std::string stop_in_words(const Plan& plan, std::size_t param, const RangeEnd& end);

/// What the numbers of an entity are called, in the order of its slots: "x", "y", "radius", "start.x", ...
std::vector<std::string> slot_names(ShapeKind kind, int space);

}  // namespace gcs::codegen
