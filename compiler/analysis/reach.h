// What a dimension's value could be, given some other statements.
#pragma once

#include <optional>

#include "compiler/analysis/excerpt.h"

namespace gcs::analysis {

/// The value that the premises leave the statement's measured side, if they fix it.
std::optional<double> implied_value(const StatementIndex& index, const Sketch& sketch, const Group& premises,
                                    StatementId statement);

/// The nearest that its measured side can come to its value while the premises hold, by following one
/// solution.
std::optional<double> nearest_value(const StatementIndex& index, const Sketch& sketch, const Group& premises,
                                    StatementId statement);

}  // namespace gcs::analysis
