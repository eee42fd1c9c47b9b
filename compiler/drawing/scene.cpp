#include "compiler/drawing/scene.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include "compiler/drawing/joint_symbols.h"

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

struct Interval {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  double length() const { return high - low; }
  double middle() const { return (low + high) / 2; }
  void include(double value, double reach = 0) {
    low = std::min(low, value - reach);
    high = std::max(high, value + reach);
  }
};

Interval span_of(const Points& points, const Vec3& origin, const Vec3& along) {
  Interval span;
  for (const Vec3& point : points) span.include(dot(point - origin, along));
  return span;
}

void add_points(const DrawnEntity& entity, Points& points) {
  if (!entity.is_drawn()) return;
  if (entity.is(kPoint | kSphere)) points.push_back(entity.at);
  if (entity.kind == ShapeKind::Segment) points.insert(points.end(), {entity.start, entity.end});
}

class SceneMaker {
 public:
  explicit SceneMaker(std::vector<DrawnEntity> entities)
      : scene_{.entities = std::move(entities)},
        members_(scene_.entities.size()),
        linked_(scene_.entities.size()) {
    for (std::uint32_t i = 0; i < scene_.entities.size(); ++i) {
      const DrawnEntity& entity = scene_.entities[i];
      if (entity.body && entity.is_drawn()) members_[*entity.body].push_back(i);
    }
  }

  Scene make(std::span<const Link> links) && {
    measure();
    for (const Link& link : links) note(link);
    for (std::size_t i = 0; i < scene_.entities.size(); ++i) {
      if (scene_.entities[i].is_drawn()) cut(i);
    }
    for (std::size_t i = 0; i < scene_.entities.size(); ++i) {
      if (scene_.entities[i].kind == ShapeKind::Body) shape_body(i);
    }
    return std::move(scene_);
  }

 private:
  /// A segment that does not lie in a member mostly just directs it, and may be far away.
  void note(const Link& link) {
    for (const std::uint32_t index : link) {
      const DrawnEntity& entity = scene_.entities[index];
      if (!is_endless(entity.kind)) continue;
      const auto is_off = [&](const Vec3& point) {
        return norm(point - foot_on(entity, point)) > kTouching * scene_.size;
      };
      for (const std::uint32_t linked : link) {
        const DrawnEntity& other = scene_.entities[linked];
        const bool directs =
            entity.body && other.kind == ShapeKind::Segment && (is_off(other.start) || is_off(other.end));
        if (!directs) add_points(other, linked_[index]);
      }
    }
  }

  /// The point of a free line or plane means nothing, so it counts with the one that is nearest to the rest.
  void measure() {
    Triple<Interval> box;
    const auto include = [&](const Vec3& point, double reach) {
      for (std::size_t axis = 0; axis < 3; ++axis) box[axis].include(point[axis], reach);
    };
    const auto is_loose = [](const DrawnEntity& entity) { return is_endless(entity.kind) && !entity.body; };
    for (std::size_t i = 0; i < scene_.entities.size(); ++i) {
      const DrawnEntity& entity = scene_.entities[i];
      for (const Points& stroke : entity.strokes) {
        for (const Vec3& corner : stroke) include(corner, 0);
      }
      if (!entity.is_drawn() || is_loose(entity) || !members_[i].empty()) continue;
      include(entity.at, entity.radius);
      if (entity.kind == ShapeKind::Segment) include(entity.end, 0);
    }
    const bool bounded = box.x.length() >= 0;
    const Vec3 middle = box.map([](const Interval& span) { return span.middle(); });
    for (const DrawnEntity& entity : scene_.entities) {
      if (entity.is_drawn() && is_loose(entity))
        include(bounded ? foot_on(entity, middle) : entity.at, entity.radius);
    }
    if (box.x.length() < 0) return;
    scene_.center = box.map([](const Interval& span) { return span.middle(); });
    const double size = norm(box.map([](const Interval& span) { return span.length(); }));
    if (std::isnormal(size) && size > kDegenerate * norm(scene_.center)) scene_.size = size;
  }

  /// The points that an endless entity must reach.
  Points anchors_of(std::size_t index) const {
    const DrawnEntity& entity = scene_.entities[index];
    Points points = linked_[index];
    if (entity.body || (!entity.parts.empty() && entity.kind != ShapeKind::Cylinder))
      points.push_back(entity.at);
    for (const std::uint32_t part : entity.parts) add_points(scene_.entities[part], points);
    return points;
  }

  /// Where a member's axis meets its body's points, and the faces that lie across it.
  void add_stations(const DrawnEntity& axis, Points& points) const {
    if (!axis.body) return;
    for (const std::uint32_t index : members_[*axis.body]) {
      const DrawnEntity& member = scene_.entities[index];
      const bool is_face =
          member.kind == ShapeKind::Plane && norm(cross(member.axis(), axis.axis())) < kTouching;
      const bool on_axis = member.kind == ShapeKind::Point &&
                           norm(member.at - foot_on(axis, member.at)) < kTouching * scene_.size;
      if (is_face || on_axis) points.push_back(member.at);
    }
  }

  static void set_ends(DrawnEntity& entity, Interval span, double overhang) {
    entity.start = entity.at + ((span.low - overhang) * entity.axis());
    entity.end = entity.at + ((span.high + overhang) * entity.axis());
  }

  void cut(std::size_t index) {
    switch (scene_.entities[index].kind) {
      case ShapeKind::Line:
        return cut_line(index);
      case ShapeKind::Plane:
        return cut_plane(index);
      case ShapeKind::Cylinder:
        return cut_cylinder(index);
      case ShapeKind::Point:
      case ShapeKind::Segment:
      case ShapeKind::Circle:
      case ShapeKind::Arc:
      case ShapeKind::Sphere:
      case ShapeKind::Frame:
      case ShapeKind::Body:
        return;
    }
  }

  void cut_line(std::size_t index) {
    DrawnEntity& line = scene_.entities[index];
    Points anchors = anchors_of(index);
    if (line.parts.empty()) add_stations(line, anchors);
    Interval span = span_of(anchors, line.at, line.axis());
    if (line.body) {
      line.centre_line = true;
      span.include(span.middle(), kMemberReach * scene_.size);
    } else if (line.parts.empty()) {
      span.include(dot(scene_.center - line.at, line.axis()), kLineReach * scene_.size);
    }
    set_ends(line, span, kOverhang * scene_.size);
  }

  void cut_cylinder(std::size_t index) {
    DrawnEntity& cylinder = scene_.entities[index];
    Points anchors;
    for (const std::uint32_t part : cylinder.parts) {
      DrawnEntity& axis = scene_.entities[part];
      axis.centre_line = true;
      add_points(axis, anchors);
      if (axis.kind != ShapeKind::Line || axis.parts.empty()) continue;
      anchors.push_back(axis.at);
      for (const std::uint32_t point : axis.parts) add_points(scene_.entities[point], anchors);
    }
    if (anchors.empty()) {
      anchors = anchors_of(index);
      add_stations(cylinder, anchors);
      if (anchors.empty()) anchors.push_back(scene_.center);
    }
    Interval span = span_of(anchors, cylinder.at, cylinder.axis());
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
    return scene_.entities[axis].kind == ShapeKind::Segment || !scene_.entities[axis].parts.empty();
  }

  /// A member's patch turns with its body.
  Axes<double> patch_axes(const DrawnEntity& plane) const {
    if (plane.parts.size() > 1) {
      const Vec3 x = unit(scene_.entities[plane.parts[1]].at - scene_.entities[plane.parts[0]].at);
      return {x, cross(plane.axis(), x), plane.axis()};
    }
    const Axes<double>& frame = plane.body ? scene_.entities[*plane.body].axes : kUnturned;
    return frame(axes_about(unit(frame.to_own(plane.axis()))));
  }

  void cut_plane(std::size_t index) {
    DrawnEntity& plane = scene_.entities[index];
    Points anchors = anchors_of(index);
    if (anchors.empty()) anchors.push_back(scene_.center);
    const Axes<double> axes = patch_axes(plane);
    const auto side = [&](const Vec3& along) {
      Interval span = span_of(anchors, plane.at, along);
      const double margin = (plane.body ? kFaceReach : 2 * kOverhang) * scene_.size;
      span.include(span.middle(), (span.length() / 2) + margin);
      if (!plane.body) span.include(span.middle(), kPlaneReach * scene_.size);
      return span;
    };
    const Interval x = side(axes.x);
    const Interval y = side(axes.y);
    const auto corner = [&](double a, double b) { return plane.at + (a * axes.x) + (b * axes.y); };
    plane.corners = {corner(x.low, y.low), corner(x.high, y.low), corner(x.high, y.high),
                     corner(x.low, y.high)};
  }

  void shape_body(std::size_t index) {
    DrawnEntity& body = scene_.entities[index];
    double largest = 0;
    for (const std::uint32_t member : members_[index]) {
      const DrawnEntity& entity = scene_.entities[member];
      const double size = norm(entity.end - entity.start) + (2 * entity.radius);
      // The margin makes the first of equal members win, whatever the rounding.
      if (!entity.is(kSegment | kWithRadius) || entity.construction || size <= (1 + kTouching) * largest)
        continue;
      largest = size;
      body.at = leader_end(entity);
    }
    if (largest > 0 || !body.strokes.empty()) return;
    for (const std::uint32_t member : members_[index]) {
      const Vec3& place = scene_.entities[member].at;
      if (body.corners.empty() || body.corners.back() != place) body.corners.push_back(place);
    }
  }

  Scene scene_;
  std::vector<std::vector<std::uint32_t>> members_;  ///< Of each body.
  std::vector<Points> linked_;                       ///< To each endless entity.
};

}  // namespace

Vec3 foot_on(const DrawnEntity& entity, const Vec3& point) {
  switch (entity.kind) {
    case ShapeKind::Plane:
      return entity.at + across(point - entity.at, entity.axis());
    case ShapeKind::Segment:
    case ShapeKind::Line:
    case ShapeKind::Cylinder:
      return point - across(point - entity.at, entity.axis());
    case ShapeKind::Point:
    case ShapeKind::Circle:
    case ShapeKind::Arc:
    case ShapeKind::Sphere:
    case ShapeKind::Frame:
    case ShapeKind::Body:
      break;
  }
  return entity.at;
}

Vec3 leader_end(const DrawnEntity& entity) {
  const Vec3 middle = 0.5 * (entity.start + entity.end);
  switch (entity.kind) {
    case ShapeKind::Segment:
    case ShapeKind::Line:
      return middle;
    case ShapeKind::Cylinder: {
      const Vec3 upward = across(kUnturned.z, entity.axis());
      return middle + (entity.radius * (norm(upward) > 0.1 ? unit(upward) : axes_about(entity.axis()).x));
    }
    case ShapeKind::Plane:
      return entity.corners.empty() ? entity.at : 0.5 * (entity.corners[0] + entity.corners[2]);
    case ShapeKind::Point:
    case ShapeKind::Circle:
    case ShapeKind::Arc:
    case ShapeKind::Sphere:
    case ShapeKind::Frame:
    case ShapeKind::Body:
      break;
  }
  return entity.at + (entity.radius * kUnturned.z);
}

Scene make_scene(std::vector<DrawnEntity> entities, std::span<const Link> links,
                 std::span<const PlanJoint> joints) {
  add_joint_symbols(entities, joints);
  return SceneMaker(std::move(entities)).make(links);
}

}  // namespace gcs::drawing
