// Parallel projection of a figure in space, with z up.
#pragma once

#include <array>
#include <string_view>

#include "compiler/drawing/vec2.h"
#include "compiler/drawing/vec3.h"

namespace gcs::drawing {

/// Where the viewer stands, in degrees.
struct Viewpoint {
  double azimuth = 0;    ///< About z, counter-clockwise from the negative y axis.
  double elevation = 0;  ///< Above the xy plane.
};

struct NamedView {
  std::string_view name;
  Viewpoint viewpoint;
};

/// Along the diagonal of a cube.
inline constexpr Viewpoint kIsometric{.azimuth = 45, .elevation = 35.264389682754654};

inline constexpr auto kNamedViews = std::to_array<NamedView>({
    {"iso", kIsometric},
    {"front", {}},
    {"back", {.azimuth = 180}},
    {"left", {.azimuth = -90}},
    {"right", {.azimuth = 90}},
    {"top", {.elevation = 90}},
    {"bottom", {.elevation = -90}},
});

class Projection {
 public:
  /// `origin` is the point of the view's plane at which the page starts.
  explicit Projection(Viewpoint viewpoint, double scale = 1, Vec2 origin = {})
      : scale_(scale), origin_(origin) {
    const Vec2 around = toward(to_radians(std::remainder(viewpoint.azimuth, 360)));
    const Vec2 above = toward(to_radians(std::remainder(viewpoint.elevation, 360)));
    view_.x = {around.x, around.y, 0};
    view_.z = {around.y * above.x, -around.x * above.x, above.y};
    view_.y = cross(view_.z, view_.x);
  }

  double scale() const { return scale_; }
  const Vec3& toward_viewer() const { return view_.z; }
  /// Foreshortened, and not scaled.
  Vec2 of_vector(const Vec3& vector) const { return {.x = dot(view_.x, vector), .y = dot(view_.y, vector)}; }
  Vec2 operator()(const Vec3& point) const { return scale_ * (of_vector(point) - origin_); }

 private:
  Axes<double> view_;  ///< Right, up, and out of the page.
  double scale_;
  Vec2 origin_;
};

}  // namespace gcs::drawing
