// A figure on the page, before its names and dimensions are placed.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "compiler/drawing/renditions.h"
#include "compiler/drawing/scene.h"
#include "compiler/drawing/viewpoint.h"
#include "solver/runner.h"

namespace gcs::drawing {

struct NamedPoint {
  std::string_view name;  ///< Empty if it goes without.
  Vec2 at;
  bool construction = false;
};

/// Refers to the plan's names.
struct Sheet {
  Drawing drawing;
  Box box;
  std::vector<NamedPoint> points;
  std::vector<NamedPoint> parts;  ///< Named at the end of a leader.
  std::vector<Renditions> dimensions;
};

/// The plan's entities, and then the origin if a dimension names it and it is within reach.
Scene scene_of(const Plan& plan, const Runner& solved);

// `dimensions` are those of the plan's that are to be shown.
Sheet flat_sheet(const Plan& plan, const Runner& solved, std::span<const PlanDimension> dimensions);
Sheet spatial_sheet(const Plan& plan, const Runner& solved, std::span<const PlanDimension> dimensions,
                    Viewpoint viewpoint);

}  // namespace gcs::drawing
