// The small signs that show a plane figure's relations.
#pragma once

#include <string_view>
#include <vector>

#include "compiler/drawing/flat_figure.h"
#include "compiler/model/model.h"

namespace gcs::lsp::preview {

struct Marker {
  StatementId statement;
  std::string_view relation;
  drawing::Vec2 at;
  drawing::Vec2 offset;  ///< In pixels, so that it stands beside its entity and beside the others there.
};

/// Where a sign about some entities belongs: at a point of theirs, or in the middle of the first.
drawing::Vec2 anchor_of(const Model& model, const drawing::FlatFigure& figure,
                        llvm::ArrayRef<EntityId> entities);

/// None in a figure that has too many.
std::vector<Marker> markers_of(const Model& model, const drawing::FlatFigure& figure);

}  // namespace gcs::lsp::preview
