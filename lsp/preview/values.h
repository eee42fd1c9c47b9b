// Where the values of dimensions are written.
#pragma once

#include <optional>

#include "compiler/model/model.h"

namespace gcs::lsp::preview {

struct WrittenValue {
  ExprId expr;
  bool is_halved = false;  ///< Whether it is a radius, where the figure shows a diameter.
};

/// None for a statement whose value is not text of the main file, outside all loops and shapes.
Store<StatementId, std::optional<WrittenValue>> written_values(const Model& model);

}  // namespace gcs::lsp::preview
