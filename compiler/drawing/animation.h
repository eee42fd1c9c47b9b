// A figure in motion: its poses for some rows of a sweep, all in one view and to one scale.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler/drawing/point_paths.h"
#include "compiler/drawing/scene.h"
#include "compiler/drawing/viewpoint.h"
#include "solver/runner.h"

namespace gcs::drawing {

/// Its memory is bounded: as rows come, it keeps only every second one, then every fourth, and so on.
class Animation {
 public:
  /// The plan must outlive it. The viewpoint is for a figure in space.
  Animation(const Plan& plan, Viewpoint viewpoint);

  bool wants(std::uint64_t row) const { return row % stride_ == 0; }
  /// `pose` is null if the row has no solution. The first that has one is kept, wanted or not.
  void add(std::uint64_t row, const Runner* pose, std::string caption);

  /// Over the paths. Some row must have had a solution.
  std::string svg(const PointPaths& paths, std::string_view title) const;

 private:
  struct Pose {
    std::uint64_t row = 0;
    std::optional<Scene> scene;
    std::string caption;
  };

  Box box_around(const Scene& scene) const;
  Drawing draw(const Scene& scene, const Projection& projection, const Box& page,
               const PointPaths& paths) const;

  const Plan* plan_;
  Viewpoint viewpoint_;
  /// Points that a distance keeps apart, and no segment joins. Without them a linkage may be only dots.
  std::vector<std::pair<std::size_t, std::size_t>> bars_;
  std::vector<Pose> poses_;
  std::optional<std::uint64_t> still_;  ///< The first row with a solution.
  std::size_t most_poses_;
  std::uint64_t stride_ = 1;
};

}  // namespace gcs::drawing
