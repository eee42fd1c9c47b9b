// A plan's constraint graph for Graphviz: entities, the statements between them, and a box for each cluster.
#pragma once

#include <string>

#include "solver/plan.h"

namespace gcs::drawing {

std::string to_dot(const Plan& plan);

}  // namespace gcs::drawing
