// How a figure moves as one param is played.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "compiler/compiler.h"
#include "lsp/preview/figure.h"

namespace gcs::lsp::preview {

struct Motion {
  /// As far as the figure can follow. If it goes round, they are a whole number of turns apart.
  double min = 0;
  double max = 0;
  bool goes_round = false;
  bool repeats = false;  ///< Whether the figure is the same at both ends.
  std::vector<std::vector<Vec3>> paths;
  drawing::Box bounds;  ///< Around all of its poses, in the plane of the view.
};

/// With the other params as the options set them. The compilation must have a plan. Throws `ProtocolError`.
Motion motion_of(const compiler::Compilation& compilation, const FigureOptions& options, const Slider& played,
                 std::span<const EntityId> traced, Cancellation cancellation);

}  // namespace gcs::lsp::preview
