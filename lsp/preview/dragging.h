// What dragging a point does to the model.
#pragma once

#include <string>
#include <vector>

#include "compiler/compiler.h"
#include "compiler/model/change.h"

namespace gcs::lsp::preview {

struct Move {
  std::string point;
  std::vector<double> to;  ///< With as many coordinates as the figure has.
  double resolution = 1;   ///< Digits that are much finer than this are not written.
};

/// Whether it is a free point with a `near` of its own, or room for one.
Store<EntityId, bool> draggable_points(const compiler::Compilation& compilation);

/// Gives a new `near` to the point, and to those that coincide with it. Throws `ProtocolError` if it is not
/// draggable.
std::vector<Change> changes_for(const compiler::Compilation& compilation, const Move& move);

}  // namespace gcs::lsp::preview
