// From text to a model.
#pragma once

#include "compiler/model/model.h"
#include "compiler/semantics/imports.h"
#include "compiler/support/source.h"
#include "compiler/syntax/parser.h"

namespace gcs::semantics {

/// Values for params by their names, in the file's units.
using Settings = std::vector<std::pair<std::string, double>>;

struct BuildOptions {
  /// Keeps the parser's work from one version of a file to the next.
  syntax::PatternCache* patterns = nullptr;
  FileReader read;  ///< Without one, imports come from the disk.
  /// They take the place of the params' definitions. That is the one way to change a count.
  Settings settings;
  const Source* library = nullptr;  ///< In place of the one that is built in.
};

/// Parses `source` and its imports, unrolls its loops and shapes, resolves its names, and checks its types,
/// units and default values. Appends what is wrong to `diagnostics`, in the order of the file and once for
/// each faulty statement.
Model build_model(const Source& source, Diagnostics& diagnostics, const BuildOptions& options = {});

/// Reads each text, which is one constraint on one line, with the model's names, and adds it as a candidate.
/// One that does not fit gets no id.
std::vector<ConstraintId> read_candidates(Model& model, std::span<const std::string> texts);

}  // namespace gcs::semantics
