// What each of SolveSpace's entities is in a sketch.
#include <algorithm>

#include "compiler/import/solvespace.h"

namespace gcs::import::solvespace {
namespace {

using foreign::Item;
using foreign::ItemId;
using foreign::kSame;
using foreign::Omission;

/// An entity's type, in thousands.
enum class Family : std::uint8_t {
  Other,
  Point = 2,
  Normal = 3,
  Face = 5,
  Workplane = 10,
  Segment = 11,
  Circle = 13,
  Arc = 14
};

Family family_of(const Record& entity) {
  return static_cast<Family>(std::clamp(entity.type() / 1000, 0, 20));
}

Vec3 vector_in(const Record& record, const std::string& stem) {
  return {record.number(stem + 'x'), record.number(stem + 'y'), record.number(stem + 'z')};
}

}  // namespace

Geometry::Geometry(const File& file, Handle group, Handle workplane, foreign::Sketch& sketch)
    : file_(file), group_(group), workplane_(workplane), sketch_(sketch) {
  if (workplane == 0) return;
  origin_ = position(entity(workplane).handle("point[0]"));
  axes_ = axes(entity(workplane).handle("normal"));
}

const Record& Geometry::entity(Handle handle) const {
  const auto found = file_.entities.find(handle);
  if (found == file_.entities.end()) throw Omission("it refers to an entity that the file lacks");
  return found->second;
}

Vec3 Geometry::position(Handle point) const { return vector_in(entity(point), "actPoint."); }

Axes<double> Geometry::axes(Handle normal) const {
  const Axes<double> found =
      rotation_of(entity(normal).number("actNormal.w"), vector_in(entity(normal), "actNormal.v"));
  if (!std::isfinite(norm(found.z))) throw Omission("it has no orientation");
  return found;
}

Vec3 Geometry::local(const Vec3& way) const {
  Vec3 own = axes_.to_own(way);
  if (workplane_ != 0) own.z = 0;
  return own;
}

bool Geometry::holds(Handle handle) const {
  const Record& record = entity(handle);
  const auto is_level = [&](const Vec3& way) { return std::abs(dot(way, axes_.z)) <= kSame; };
  switch (family_of(record)) {
    case Family::Point:
      return is_level(position(handle) - origin_);
    case Family::Normal:
      return is_level(axes(handle).z);
    case Family::Segment:
      return is_level(position(record.handle("point[0]")) - origin_) &&
             is_level(position(record.handle("point[1]")) - origin_);
    default:
      return true;
  }
}

ItemId Geometry::point(Handle curve, int index) {
  const Handle handle = entity(curve).handle("point[" + std::to_string(index) + ']');
  if (family_of(entity(handle)) != Family::Point) throw Omission("it refers to a point that the file lacks");
  return item(handle);
}

ItemId Geometry::make_line(const Vec3& through, const Vec3& along) {
  if (!(norm(local(along)) > kSame))
    throw Omission("it refers to something that has no direction in the workplane");
  return sketch_.add_datum(EntityKind::Line, local(through - origin_), normalized(local(along)));
}

// A plane that stands square on the workplane is a line in it.
ItemId Geometry::make_plane(const Vec3& through, const Vec3& normal) {
  if (!std::isfinite(norm(normal))) throw Omission("it has no orientation");
  if (workplane_ == 0) return sketch_.add_datum(EntityKind::Plane, through, normal);
  if (std::abs(dot(normal, axes_.z)) > kSame)
    throw Omission("it refers to a plane that is not square to the workplane");
  const Vec3 along = cross(normal, axes_.z);
  return make_line(through, local(along).x + local(along).y < 0 ? -along : along);
}

// An arc whose ends meet is a whole circle.
ItemId Geometry::make_round(Handle handle, const Item& like) {
  if (workplane_ == 0) throw Omission("the language has no circle in space");
  const Record& record = entity(handle);
  const Vec3 normal = axes(record.handle("normal")).z;
  if (norm(cross(normal, axes_.z)) > kSame)
    throw Omission("it refers to a circle that is not parallel to the workplane");
  const auto make_circle = [&](double radius) {
    if (radius == 0) throw Omission("its radius is 0");
    return sketch_.add_curve(EntityKind::Circle, {point(handle, 0)}, like, radius);
  };
  if (family_of(record) == Family::Circle)
    return make_circle(std::abs(entity(record.handle("distance")).number("actDistance")));
  const int first = dot(normal, axes_.z) > 0 ? 1 : 2;
  const ItemId center = point(handle, 0);
  const ItemId start = point(handle, first);
  const ItemId end = point(handle, 3 - first);
  if (norm(sketch_.items[start].at - sketch_.items[end].at) > kSame)
    return sketch_.add_curve(EntityKind::Arc, {center, start, end}, like);
  const ItemId circle = make_circle(norm(sketch_.items[start].at - sketch_.items[center].at));
  if (!like.exact) {
    sketch_.add("on($, $)", {start, circle});
    sketch_.add("on($, $)", {end, circle});
  }
  return circle;
}

ItemId Geometry::make(Handle handle) {
  const Record& record = entity(handle);
  const auto request = file_.requests.find(handle >> kRequestShift);
  const bool is_own = request != file_.requests.end() && request->second.handle("group") == group_;
  if (is_own && request->second.handle("workplane") != workplane_)
    throw Omission("it does not lie in the sketch's workplane");
  const Item like{.construction = !is_own || request->second.flag("construction"), .exact = !is_own};
  const Family family = family_of(record);
  if (is_own && workplane_ == 0 && (family == Family::Normal || family == Family::Workplane))
    throw Omission("the language has no orientation that is free to turn");
  switch (family) {
    case Family::Point: {
      const Vec3 at = local(position(handle) - origin_);
      return !is_own && norm(at) <= kSame ? foreign::kOrigin : sketch_.add_point(at, like);
    }
    case Family::Segment:
      if (norm(local(position(record.handle("point[1]")) - position(record.handle("point[0]")))) <= kSame)
        throw Omission("it has no length in the sketch");
      return sketch_.add_curve(EntityKind::Segment, {point(handle, 0), point(handle, 1)}, like);
    case Family::Circle:
    case Family::Arc:
      return make_round(handle, like);
    case Family::Normal:
      return make_line(origin_, axes(handle).z);
    case Family::Face:
      return make_plane(position(handle), normalized(vector_in(record, "actNormal.v")));
    case Family::Workplane:
      return make_plane(position(record.handle("point[0]")), axes(record.handle("normal")).z);
    default:
      throw Omission("the language has no such curve");
  }
}

ItemId Geometry::item(Handle entity) {
  if (const auto found = items_.find(entity); found != items_.end()) return found->second;
  const ItemId made = make(entity);
  return items_[entity] = made;
}

}  // namespace gcs::import::solvespace
