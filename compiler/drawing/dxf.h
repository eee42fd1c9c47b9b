// A solved figure as a DXF drawing, for cutting or for another CAD program.
#pragma once

#include <string>
#include <vector>

#include "solver/runner.h"

namespace gcs::drawing {

struct Dxf {
  std::string text;
  /// The entities that are endless or solid, and so have no curve to draw. Construction entities are not
  /// listed.
  std::vector<std::string> left_out;
};

/// Segments, circles, arcs, and the points that none of those is drawn from, in the plan's unit.
Dxf to_dxf(const Plan& plan, const Runner& solved);

}  // namespace gcs::drawing
