// `construction` entities by which the loose things of a figure in space can be held.
//
// Each body at a loose joint gets a point and three planes through it. A floating figure of points gets the
// plane and two lines of its base. Completion works on the model with all of them, and only those that its
// constraints name are printed.
#pragma once

#include <optional>

#include "compiler/analysis/analysis.h"

namespace gcs::completion {

/// None if the figure needs none. They are the entities that are `is_added`.
std::optional<Model> with_datums(const Model& model, const analysis::Analysis& analysis);

}  // namespace gcs::completion
