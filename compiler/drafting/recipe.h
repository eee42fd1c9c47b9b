// How a draughtsman would find one point or one radius from what is on the board.
#pragma once

#include <string>
#include <vector>

#include "compiler/drafting/point_loci.h"

namespace gcs::inline drafting {

struct Recipe {
  std::string words;  ///< "on the line through B square to base, 30 from B"
  std::vector<StatementId> statements;
  std::vector<Guide> guides;
  bool is_complete = false;  ///< Whether it leaves no freedom.
};

/// Empty for other kinds of entity, for what is drawn already, and for what its declaration places.
Recipe recipe_for(const DrawingBoard& board, EntityId id);

}  // namespace gcs::inline drafting
