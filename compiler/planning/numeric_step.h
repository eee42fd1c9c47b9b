// Solves a residual set by iteration, from where the sketch puts it.
#pragma once

#include "compiler/planning/core/closed_forms.h"

namespace gcs::planning {

/// Adds the step, and gives its values to `forms`. Does neither, and returns false, if it finds no simple
/// root; with `accept_singular`, if it finds no root.
bool add_numeric_step(Construction& construction, ClosedForms& forms, const ResidualSet& set,
                      bool accept_singular);

}  // namespace gcs::planning
