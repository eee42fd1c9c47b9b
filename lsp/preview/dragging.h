// A drag in the preview: the figure after each move, and the edits that keep it.
#pragma once

#include <string>
#include <vector>

#include "lsp/workspace/request.h"

namespace gcs::lsp::preview {

/// Whether it can move, and its `near`s can say where to.
Store<EntityId, bool> draggable_entities(const compiler::Compilation& compilation);

class Move {
 public:
  /// Makes the request's `move`, which goes on from the last if that held the same entity in the same place.
  /// Throws `ProtocolError`.
  Move(const Request& request, const compiler::Compilation& compilation);

  const Sketch& sketch() const { return sketch_; }
  std::vector<Edit> edits() const;

 private:
  const compiler::Compilation& compilation_;
  double resolution_;  ///< Digits that are much finer than this are not written.
  const dragging::Drag* drag_ = nullptr;
  Sketch sketch_;
};

}  // namespace gcs::lsp::preview
