// Solves a residual set by iteration, from where the sketch puts it; or takes one of all its roots.
#pragma once

#include "compiler/planning/core/closed_forms.h"

namespace gcs::planning {

namespace roots {
class RootFinder;
}

/// Adds the step, and gives its values to `forms`. Does neither, and returns false, if it finds no simple
/// root; with `accept_singular`, if it finds no root.
///
/// With a `finder`, the choice is among all the roots that it lists. If those are known to be all, and the
/// chosen one is not among them, this adds a condition that fails.
bool add_numeric_step(Construction& construction, ClosedForms& forms, const ResidualSet& set,
                      bool accept_singular, roots::RootFinder* finder);

}  // namespace gcs::planning
