// From text to a model.
#pragma once

#include "compiler/model/model.h"
#include "compiler/support/source.h"
#include "compiler/syntax/parser.h"

namespace gcs::semantics {

/// Parses `source`, resolves its names, and checks its types, units and default values. Appends what is wrong
/// to `diagnostics`, in the order of the file and once for each faulty statement.
Model build_model(const Source& source, Diagnostics& diagnostics, syntax::PatternCache* patterns = nullptr);

/// Reads each text, which is one constraint on one line, with the model's names, and adds it as a candidate.
/// One that does not fit gets no id.
std::vector<ConstraintId> read_candidates(Model& model, std::span<const std::string> texts);

}  // namespace gcs::semantics
