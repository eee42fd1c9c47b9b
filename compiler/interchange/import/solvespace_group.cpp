// Finds a file's sketch groups, and reads their geometry.
#include <llvm/ADT/StringExtras.h>

#include "compiler/interchange/import/solvespace.h"

namespace gcs::solvespace {
namespace {

using foreign::Item;
using foreign::ItemId;
using foreign::Omission;
using foreign::Place;

// A request's entities have its handle in their upper half.
constexpr unsigned kRequestShift = 16;
constexpr Handle kReferences = 1;
constexpr int kSketchInSpace = 5000;
constexpr int kSketchInPlane = 5001;
/// In millimetres, and as a sine.
constexpr double kSame = 1e-7;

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

/// As SolveSpace shows it: "g00a".
std::string shown(char kind, Handle handle) {
  const std::string digits = llvm::utohexstr(handle, true);
  return kind + std::string(3 - std::min<std::size_t>(digits.size(), 3), '0') + digits;
}

std::string_view name_of_request(int type) {
  const std::map<int, std::string_view> names{{100, "workplane"}, {101, "point"},  {200, "segment"},
                                              {300, "spline"},    {301, "spline"}, {400, "circle"},
                                              {500, "arc"},       {600, "text"},   {700, "image"}};
  return names.contains(type) ? names.at(type) : "unknown";
}

void read_group(const File& file, Handle group, const std::vector<Handle>& requests,
                const std::vector<Handle>& constraints, foreign::Sketch& sketch) {
  Handle plane = 0;
  for (const Handle request : requests) {
    if (plane == 0) plane = file.requests.at(request).handle("workplane");
  }
  if (plane == 0) throw Omission("it is drawn in space, and only sketches in a workplane are read");
  Workplane workplane(file, group, plane, sketch);
  for (const Handle handle : requests) {
    const Record& request = file.requests.at(handle);
    try {
      workplane.item(handle << kRequestShift);
    } catch (const Omission& omission) {
      sketch.omissions.push_back(shown('r', handle) + " (" + std::string(name_of_request(request.type())) +
                                 ") is left out: " + omission.what());
    }
  }
  for (const Handle handle : constraints) {
    try {
      read_constraint(file.constraints.at(handle), workplane, sketch);
    } catch (const Omission& omission) {
      sketch.omissions.push_back("constraint " + shown('c', handle) + " is left out: " + omission.what());
    }
  }
}

std::map<Handle, std::vector<Handle>> by_group(const Records& records) {
  std::map<Handle, std::vector<Handle>> groups;
  for (const auto& [handle, record] : records) groups[record.handle("group")].push_back(handle);
  return groups;
}

}  // namespace

Workplane::Workplane(const File& file, Handle group, Handle workplane, foreign::Sketch& sketch)
    : file_(file),
      group_(group),
      workplane_(workplane),
      sketch_(sketch),
      origin_(position(entity(workplane).handle("point[0]"))),
      axes_(axes(entity(workplane).handle("normal"))) {}

const Record& Workplane::entity(Handle handle) const {
  const auto found = file_.entities.find(handle);
  if (found == file_.entities.end()) throw Omission("it refers to an entity that the file lacks");
  return found->second;
}

Vec3 Workplane::position(Handle point) const { return vector_in(entity(point), "actPoint."); }

Axes<double> Workplane::axes(Handle normal) const {
  const Axes<double> found =
      rotation_of(entity(normal).number("actNormal.w"), vector_in(entity(normal), "actNormal.v"));
  if (!std::isfinite(norm(found.z))) throw Omission("it has no orientation");
  return found;
}

bool Workplane::holds(Handle handle) const {
  const Record& record = entity(handle);
  const auto is_level = [&](Handle point) {
    return std::abs(dot(position(point) - origin_, axes_.z)) <= kSame;
  };
  if (family_of(record) == Family::Point) return is_level(handle);
  return family_of(record) != Family::Segment ||
         (is_level(record.handle("point[0]")) && is_level(record.handle("point[1]")));
}

ItemId Workplane::point(const Record& record, int index) {
  const Handle handle = record.handle("point[" + std::to_string(index) + ']');
  if (family_of(entity(handle)) != Family::Point) throw Omission("it refers to a point that the file lacks");
  return item(handle);
}

ItemId Workplane::make_line(const Vec3& through, const Vec3& along) {
  const Place way = flat(along) / std::abs(flat(along));
  if (!(std::abs(flat(along)) > kSame))
    throw Omission("it refers to something that has no direction in the workplane");
  const Place across = way * Place(0, (flat(through - origin_) / way).imag());
  if (std::abs(across) <= kSame && std::abs(way - Place(1, 0)) <= kSame) return foreign::kXAxis;
  if (std::abs(across) <= kSame && std::abs(way - Place(0, 1)) <= kSame) return foreign::kYAxis;
  return sketch_.items.add(
      {.kind = EntityKind::Line, .at = across, .along = way, .construction = true, .exact = true});
}

ItemId Workplane::make_round(const Record& record, const Item& like) {
  const Vec3 normal = axes(record.handle("normal")).z;
  if (norm(cross(normal, axes_.z)) > kSame)
    throw Omission("it refers to a circle that is not parallel to the workplane");
  if (family_of(record) == Family::Circle) {
    const double radius = std::abs(entity(record.handle("distance")).number("actDistance"));
    if (radius == 0) throw Omission("its radius is 0");
    return sketch_.add_curve(EntityKind::Circle, {point(record, 0)}, like, radius);
  }
  const int first = dot(normal, axes_.z) > 0 ? 1 : 2;
  return sketch_.add_curve(EntityKind::Arc,
                           {point(record, 0), point(record, first), point(record, 3 - first)}, like);
}

// A plane that stands square on the workplane is a line in it.
ItemId Workplane::make(Handle handle) {
  const Record& record = entity(handle);
  const auto request = file_.requests.find(handle >> kRequestShift);
  const bool is_own = request != file_.requests.end() && request->second.handle("group") == group_;
  if (is_own && request->second.handle("workplane") != workplane_)
    throw Omission("it does not lie in the sketch's workplane");
  const Item like{.construction = !is_own || request->second.flag("construction"), .exact = !is_own};
  switch (const Family family = family_of(record)) {
    case Family::Point: {
      const Place at = flat(position(handle) - origin_);
      return !is_own && std::abs(at) <= kSame ? foreign::kOrigin : sketch_.add_point(at, like);
    }
    case Family::Segment:
      if (std::abs(flat(position(record.handle("point[1]")) - position(record.handle("point[0]")))) <= kSame)
        throw Omission("it has no length in the workplane");
      return sketch_.add_curve(EntityKind::Segment, {point(record, 0), point(record, 1)}, like);
    case Family::Circle:
    case Family::Arc:
      return make_round(record, like);
    case Family::Normal:
      return make_line(origin_, axes(handle).z);
    case Family::Face:
    case Family::Workplane: {
      const bool is_face = family == Family::Face;
      const Vec3 normal =
          is_face ? normalized(vector_in(record, "actNormal.v")) : axes(record.handle("normal")).z;
      if (!(std::abs(dot(normal, axes_.z)) <= kSame))
        throw Omission("it refers to a plane that is not square to the workplane");
      const Vec3 along = cross(normal, axes_.z);
      return make_line(position(is_face ? handle : record.handle("point[0]")),
                       flat(along).real() + flat(along).imag() < 0 ? -along : along);
    }
    default:
      throw Omission("the language has no such curve");
  }
}

ItemId Workplane::item(Handle entity) {
  if (const auto found = items_.find(entity); found != items_.end()) return found->second;
  const ItemId made = make(entity);
  return items_[entity] = made;
}

std::vector<foreign::Sketch> read_sketches(std::string_view bytes) {
  const File file = read_file(bytes);
  auto requests = by_group(file.requests);
  auto constraints = by_group(file.constraints);
  std::vector<foreign::Sketch> sketches;
  for (const auto& [handle, group] : file.groups) {
    const bool is_sketch = group.type() == kSketchInPlane || group.type() == kSketchInSpace;
    if (!is_sketch || handle == kReferences || requests[handle].empty()) continue;
    foreign::Sketch& sketch = sketches.emplace_back();
    sketch.name = shown('g', handle);
    sketch.label = sketch.name + '-' + group.fields.lookup("name");
    try {
      read_group(file, handle, requests[handle], constraints[handle], sketch);
    } catch (const Omission& omission) {
      sketch.omissions.push_back(std::string("the whole group is left out: ") + omission.what());
    }
  }
  return sketches;
}

}  // namespace gcs::solvespace
