// A floating figure is built on a gauge that holds it still, and then put where its sketch lies.
#pragma once

#include "compiler/planning/core/construction.h"

namespace gcs::planning::spatial {

/// Moves the construction's values rigidly, as near as it can to what has a `near`; a settled figure lies
/// there already. With none, it moves them to the origin.
void fit_to_sketch(Construction& construction, bool settled);

}  // namespace gcs::planning::spatial
