// Readies a construction, which was made for the params' defaults, for all their other values.
//
// What is free is held by its shape, each sense is guarded, and what a step may fail to build although it
// exists gets a relaxation.
#pragma once

#include <memory>

#include "compiler/model/incidence.h"
#include "compiler/planning/core/construction.h"
#include "compiler/planning/method.h"

namespace gcs::planning::generalization {

/// The construction must be a solution. `has_freedom` is what analysis has found.
std::unique_ptr<Construction> generalize(const Incidence& incidence, Method method,
                                         std::unique_ptr<Construction> construction, bool has_freedom);

}  // namespace gcs::planning::generalization
