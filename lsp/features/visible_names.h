// The names that can be written at a place, as they would be written there.
#pragma once

#include <string>
#include <vector>

#include "lsp/features/cursor_context.h"

namespace gcs::lsp::features {

struct VisibleName {
  const Symbol* symbol = nullptr;
  std::string path;  ///< To take the place of the context's name: "bay[i].top", "P[0]".
  std::string stem;  ///< Without the indices of its last step.
};

/// With the members of each. For a member's `parts`, they are those of its body.
std::vector<VisibleName> visible_names(const Index& index, const CursorContext& context, bool parts);

}  // namespace gcs::lsp::features
