// The paths that some points trace while the params change, and their drawing.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "compiler/drawing/svg.h"
#include "compiler/drawing/viewpoint.h"
#include "solver/runner.h"

namespace gcs::drawing {

/// Its memory is bounded: as the paths grow, it drops the corners that a picture would not show.
class PointPaths {
 public:
  /// The plan must outlive it. The viewpoint is for a figure in space.
  PointPaths(const Plan& plan, std::vector<const PlanEntity*> points, Viewpoint viewpoint);

  /// The coordinates of each point in turn.
  void add(std::span<const double> coordinates);
  /// What comes next is not joined to what came before.
  void lift_pen() { lifted_ = true; }

  const std::vector<const PlanEntity*>& points() const { return points_; }
  /// Around the paths, in the view's plane and the plan's unit.
  const Box& box() const { return box_; }
  /// By point, on a page that starts at `origin` of the view's plane.
  std::vector<Trace> on_page(Vec2 origin, double scale) const;
  /// Over the figure of `pose`, if there is one.
  std::string svg(const Runner* pose, std::string_view title) const;

 private:
  Vec2 project(const double* coordinates) const;
  void thin();
  Drawing figure(const Runner& pose) const;

  const Plan* plan_;
  std::vector<const PlanEntity*> points_;
  Projection projection_;
  std::vector<Trace> traces_;  ///< By point, in the plan's unit.
  Box box_;
  std::size_t corners_ = 0;
  bool lifted_ = true;
};

}  // namespace gcs::drawing
