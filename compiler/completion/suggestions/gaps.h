// The small distances of a figure, which are its features: a completion must leave them as they are drawn.
#pragma once

#include "compiler/completion/suggestions/figure.h"

namespace gcs::completion::inline suggestions {

/// It needs the figure's lists and its curves' ends. A crowded figure has no straight ones.
std::vector<Wall> find_walls(const Figure& figure);

/// Those between neighbouring points, and across walls.
class Gaps {
 public:
  explicit Gaps(const Figure& drawn);

  /// The largest change of one, as a fraction of what it may be. Points that were joined do not count.
  double change_in(const Incidence& incidence, const Sketch& solved) const;

 private:
  struct Gap {
    EntityId first;
    EntityId second;
    double width = 0;
    double play = 0;
  };

  std::vector<Gap> gaps_;
};

}  // namespace gcs::completion::inline suggestions
