#include "compiler/drawing/viewpoint.h"

namespace gcs::drawing {
namespace {

Axes<double> axes_for(Viewpoint viewpoint) {
  const Vec2 around = toward(to_radians(std::remainder(viewpoint.azimuth, 360)));
  const Vec2 above = toward(to_radians(std::remainder(viewpoint.elevation, 360)));
  const Vec3 right{around.x, around.y, 0};
  const Vec3 out{around.y * above.x, -around.x * above.x, above.y};
  return {right, cross(out, right), out};
}

}  // namespace

Projection::Projection(Viewpoint viewpoint, double scale, Vec2 origin)
    : view_(axes_for(viewpoint)), scale_(scale), origin_(origin) {}

}  // namespace gcs::drawing
