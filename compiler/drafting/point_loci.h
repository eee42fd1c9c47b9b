// Reads a point's constraints as a draughtsman does: each keeps it on a line or a circle that can be drawn
// from what is on the board. This only describes the solved figure, so a constraint that it cannot read
// costs words and nothing else.
#pragma once

#include <string>
#include <vector>

#include "compiler/drafting/drawing_board.h"

namespace gcs::inline drafting {

/// A line or a circle that is drawn only to find something. In space a circle stands for a sphere.
struct Guide {
  enum class Kind : std::uint8_t { Line, Circle };

  Kind kind = Kind::Line;
  Vec3 from;  ///< A circle's centre.
  Vec3 to;    ///< A point of a circle.
};

struct PointLocus {
  std::string words;  ///< "30 from B", "on the horizontal through A"
  int freedoms_taken = 1;
  std::optional<Guide> guide;
  EntityId center;  ///< If it is a plain distance from this point.
  llvm::SmallVector<StatementId, 2> statements;
};

std::vector<PointLocus> loci_of(const DrawingBoard& board, EntityId point);

/// A length of the solved figure. What is zero but for rounding is "0".
std::string length_in_words(const DrawingBoard& board, double length);

}  // namespace gcs::inline drafting
