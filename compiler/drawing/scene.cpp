#include "compiler/drawing/scene.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace gcs::drawing {
namespace {

// As fractions of the scene's size.
constexpr double kOverhang = 0.025;
constexpr double kMemberReach = 0.02;
constexpr double kFaceReach = 0.012;
constexpr double kLineReach = 0.45;
constexpr double kCylinderReach = 0.3;
constexpr double kPlaneReach = 0.15;
constexpr double kTouching = 1e-6;

using Points = std::vector<Vec3>;

struct Span {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  double length() const { return high - low; }
  double middle() const { return (low + high) / 2; }
  void include(double value, double reach = 0) {
    low = std::min(low, value - reach);
    high = std::max(high, value + reach);
  }
};

Span span_of(const Points& points, const Vec3& origin, const Vec3& along) {
  Span span;
  for (const Vec3& point : points) span.include(dot(point - origin, along));
  return span;
}

void add_points(const Solid& solid, Points& points) {
  if (!solid.is_drawn()) return;
  if (solid.kind == ShapeKind::Point || solid.kind == ShapeKind::Sphere) points.push_back(solid.at);
  if (solid.kind == ShapeKind::Segment) points.insert(points.end(), {solid.start, solid.end});
}

class SceneMaker {
 public:
  explicit SceneMaker(std::vector<Solid> solids)
      : scene_{.solids = std::move(solids)}, members_(scene_.solids.size()), linked_(scene_.solids.size()) {
    for (std::uint32_t i = 0; i < scene_.solids.size(); ++i) {
      const Solid& solid = scene_.solids[i];
      if (solid.body && solid.is_drawn()) members_[*solid.body].push_back(i);
    }
  }

  SpaceScene make(std::span<const Link> links) && {
    measure();
    for (const Link& link : links) note(link);
    for (std::size_t i = 0; i < scene_.solids.size(); ++i) {
      if (!scene_.solids[i].is_drawn()) continue;
      if (scene_.solids[i].kind == ShapeKind::Line) cut_line(i);
      if (scene_.solids[i].kind == ShapeKind::Plane) cut_plane(i);
      if (scene_.solids[i].kind == ShapeKind::Cylinder) cut_cylinder(i);
    }
    for (std::size_t i = 0; i < scene_.solids.size(); ++i) {
      if (scene_.solids[i].kind == ShapeKind::Body) shape_body(i);
    }
    return std::move(scene_);
  }

 private:
  /// A segment that does not lie in a member mostly just directs it, and may be far away.
  void note(const Link& link) {
    for (const std::uint32_t index : link) {
      const Solid& solid = scene_.solids[index];
      if (!is_endless(solid.kind)) continue;
      const auto is_off = [&](const Vec3& point) {
        return norm(point - solid.foot_of(point)) > kTouching * scene_.size;
      };
      for (const std::uint32_t linked : link) {
        const Solid& other = scene_.solids[linked];
        const bool directs =
            solid.body && other.kind == ShapeKind::Segment && (is_off(other.start) || is_off(other.end));
        if (!directs) add_points(other, linked_[index]);
      }
    }
  }

  /// The point of a free line or plane means nothing, so it counts with the one that is nearest to the rest.
  void measure() {
    Triple<Span> box;
    const auto include = [&](const Vec3& point, double reach) {
      for (std::size_t axis = 0; axis < 3; ++axis) box[axis].include(point[axis], reach);
    };
    const auto is_loose = [](const Solid& solid) { return is_endless(solid.kind) && !solid.body; };
    for (std::size_t i = 0; i < scene_.solids.size(); ++i) {
      const Solid& solid = scene_.solids[i];
      if (!solid.is_drawn() || is_loose(solid) || !members_[i].empty()) continue;
      include(solid.at, solid.radius);
      if (solid.kind == ShapeKind::Segment) include(solid.end, 0);
    }
    const bool bounded = box.x.length() >= 0;
    const Vec3 middle = box.map([](const Span& span) { return span.middle(); });
    for (const Solid& solid : scene_.solids) {
      if (solid.is_drawn() && is_loose(solid))
        include(bounded ? solid.foot_of(middle) : solid.at, solid.radius);
    }
    if (box.x.length() < 0) return;
    scene_.center = box.map([](const Span& span) { return span.middle(); });
    const double size = norm(box.map([](const Span& span) { return span.length(); }));
    if (std::isnormal(size) && size > kDegenerate * norm(scene_.center)) scene_.size = size;
  }

  /// The points that an endless solid must reach.
  Points anchors_of(std::size_t index) const {
    const Solid& solid = scene_.solids[index];
    Points points = linked_[index];
    if (solid.body || (!solid.parts.empty() && solid.kind != ShapeKind::Cylinder)) points.push_back(solid.at);
    for (const std::uint32_t part : solid.parts) add_points(scene_.solids[part], points);
    return points;
  }

  /// Where a member's axis meets its body's points, and the faces that lie across it.
  void add_stations(const Solid& axis, Points& points) const {
    if (!axis.body) return;
    for (const std::uint32_t index : members_[*axis.body]) {
      const Solid& member = scene_.solids[index];
      const bool is_face =
          member.kind == ShapeKind::Plane && norm(cross(member.direction, axis.direction)) < kTouching;
      const bool on_axis = member.kind == ShapeKind::Point &&
                           norm(member.at - axis.foot_of(member.at)) < kTouching * scene_.size;
      if (is_face || on_axis) points.push_back(member.at);
    }
  }

  static void set_ends(Solid& solid, Span span, double overhang) {
    solid.start = solid.at + ((span.low - overhang) * solid.direction);
    solid.end = solid.at + ((span.high + overhang) * solid.direction);
  }

  void cut_line(std::size_t index) {
    Solid& line = scene_.solids[index];
    Points anchors = anchors_of(index);
    if (line.parts.empty()) add_stations(line, anchors);
    Span span = span_of(anchors, line.at, line.direction);
    if (line.body) {
      line.centre_line = true;
      span.include(span.middle(), kMemberReach * scene_.size);
    } else if (line.parts.empty()) {
      span.include(dot(scene_.center - line.at, line.direction), kLineReach * scene_.size);
    }
    set_ends(line, span, kOverhang * scene_.size);
  }

  void cut_cylinder(std::size_t index) {
    Solid& cylinder = scene_.solids[index];
    Points anchors;
    for (const std::uint32_t part : cylinder.parts) {
      Solid& axis = scene_.solids[part];
      axis.centre_line = true;
      add_points(axis, anchors);
      if (axis.kind != ShapeKind::Line || axis.parts.empty()) continue;
      anchors.push_back(axis.at);
      for (const std::uint32_t point : axis.parts) add_points(scene_.solids[point], anchors);
    }
    if (anchors.empty()) {
      anchors = anchors_of(index);
      add_stations(cylinder, anchors);
      if (anchors.empty()) anchors.push_back(scene_.center);
    }
    Span span = span_of(anchors, cylinder.at, cylinder.direction);
    const bool has_ends = span.length() > kTouching * scene_.size;
    const bool is_loose = !cylinder.body && (cylinder.parts.empty() || !is_through_points(cylinder.parts[0]));
    if (is_loose) {
      span.include(span.middle(), std::max(kCylinderReach * scene_.size, 0.6 * span.length()));
    } else if (!has_ends) {
      span.include(span.middle(), std::min(cylinder.radius, kMemberReach * scene_.size));
    }
    set_ends(cylinder, span, 0);
  }

  bool is_through_points(std::uint32_t axis) const {
    return scene_.solids[axis].kind == ShapeKind::Segment || !scene_.solids[axis].parts.empty();
  }

  /// A member's patch turns with its body.
  Axes<double> patch_axes(const Solid& plane) const {
    if (plane.parts.size() > 1) {
      const Vec3 x = unit(scene_.solids[plane.parts[1]].at - scene_.solids[plane.parts[0]].at);
      return {x, cross(plane.direction, x), plane.direction};
    }
    const Axes<double>& frame = plane.body ? scene_.solids[*plane.body].axes : kUnturned;
    return frame(axes_about(unit(frame.to_own(plane.direction))));
  }

  void cut_plane(std::size_t index) {
    Solid& plane = scene_.solids[index];
    Points anchors = anchors_of(index);
    if (anchors.empty()) anchors.push_back(scene_.center);
    const Axes<double> axes = patch_axes(plane);
    const auto side = [&](const Vec3& along) {
      Span span = span_of(anchors, plane.at, along);
      const double margin = (plane.body ? kFaceReach : 2 * kOverhang) * scene_.size;
      span.include(span.middle(), (span.length() / 2) + margin);
      if (!plane.body) span.include(span.middle(), kPlaneReach * scene_.size);
      return span;
    };
    const Span x = side(axes.x);
    const Span y = side(axes.y);
    const auto corner = [&](double a, double b) { return plane.at + (a * axes.x) + (b * axes.y); };
    plane.corners = {corner(x.low, y.low), corner(x.high, y.low), corner(x.high, y.high),
                     corner(x.low, y.high)};
  }

  void shape_body(std::size_t index) {
    Solid& body = scene_.solids[index];
    double largest = 0;
    for (const std::uint32_t member : members_[index]) {
      const Solid& solid = scene_.solids[member];
      const double size = norm(solid.end - solid.start) + (2 * solid.radius);
      // The margin makes the first of equal members win, whatever the rounding.
      if (!solid.has_bulk() || solid.construction || size <= (1 + kTouching) * largest) continue;
      largest = size;
      body.at = solid.mark();
    }
    if (largest > 0) return;
    for (const std::uint32_t member : members_[index]) {
      const Vec3& place = scene_.solids[member].at;
      if (body.corners.empty() || body.corners.back() != place) body.corners.push_back(place);
    }
  }

  SpaceScene scene_;
  std::vector<std::vector<std::uint32_t>> members_;  ///< Of each body.
  std::vector<Points> linked_;                       ///< To each endless solid.
};

}  // namespace

Solid Solid::of(const Shape& shape) {
  Solid solid{.kind = shape.kind,
              .at = spatial(shape.at),
              .direction = unit(spatial(shape.direction)),
              .start = spatial(shape.start),
              .end = spatial(shape.end),
              .radius = std::abs(shape.radius)};
  if (shape.kind == ShapeKind::Body) solid.axes = axes_of(shape);
  if (shape.kind == ShapeKind::Segment) {
    solid.at = solid.start;
    solid.direction = unit(solid.end - solid.start);
  }
  return solid;
}

bool Solid::is_drawn() const {
  return !built_in && is_finite(at) && is_finite(direction) && is_finite(start) && is_finite(end) &&
         std::isfinite(radius);
}

Vec3 Solid::foot_of(const Vec3& point) const {
  if (kind == ShapeKind::Plane) return at + across(point - at, direction);
  return is_straight() || kind == ShapeKind::Cylinder ? point - across(point - at, direction) : at;
}

Vec3 Solid::mark() const {
  if (kind == ShapeKind::Plane && !corners.empty()) return 0.5 * (corners[0] + corners[2]);
  if (is_straight()) return 0.5 * (start + end);
  if (kind != ShapeKind::Cylinder) return at + (radius * kUnturned.z);
  const Vec3 upward = across(kUnturned.z, direction);
  return (0.5 * (start + end)) + (radius * (norm(upward) > 0.1 ? unit(upward) : axes_about(direction).x));
}

SpaceScene make_scene(std::vector<Solid> solids, std::span<const Link> links) {
  return SceneMaker(std::move(solids)).make(links);
}

}  // namespace gcs::drawing
