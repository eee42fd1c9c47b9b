// Writes changes to a model as edits of the text that it was read from.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "compiler/model/change.h"
#include "compiler/printing/expressions.h"
#include "compiler/support/diagnostic.h"

namespace gcs::printing {

/// The constraint that a change adds or enforces; else empty.
std::string constraint_text(const Model& model, const Change& change);

struct PrintedChanges {
  std::vector<Edit> edits;  ///< In the order of the file.
  /// Of the new params, and of the entities that a builder added and a new constraint names.
  std::vector<std::string> declarations;
};

/// All else in the file stays as it is, and new lines are indented and ended like their neighbours.
PrintedChanges print(const Model& model, std::span<const Change> changes);

}  // namespace gcs::printing
