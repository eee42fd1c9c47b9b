#include "compiler/model/entity_kinds.h"

namespace gcs::inline model {
namespace {

using enum Spaces;

constexpr Declaration posed(std::string_view example, PlacedBy placed_by, Spaces spaces = Both) {
  return {.example = example, .placed_by = placed_by, .spaces = spaces};
}
constexpr Declaration about(KindSet part, std::string_view example, Spaces spaces) {
  return {example, Basis::OwnRadius, PlacedBy::Radius, 1, part, spaces};
}
constexpr Declaration through(std::size_t points, std::string_view example, Spaces spaces = Both) {
  return {.example = example, .basis = Basis::Points, .part_count = points, .spaces = spaces};
}

constexpr std::array kPoints{posed("point P near (x, y@)", PlacedBy::Position)};
constexpr std::array kSegments{through(2, "segment s(A, B)")};
constexpr std::array kLines{through(2, "line l(A, B)"),
                            posed("line l near (x, y@) along (a, b@)", PlacedBy::Along)};
constexpr std::array kCircles{about(kPoint, "circle c(centre) near radius r", Only2d)};
constexpr std::array kArcs{through(3, "arc a(centre, start, end)", Only2d)};
constexpr std::array kPlanes{through(3, "plane h(A, B, C)", Only3d),
                             posed("plane h near (x, y@) normal (a, b@)", PlacedBy::Normal, Only3d)};
constexpr std::array kSpheres{about(kPoint, "sphere s(centre) near radius r", Only3d)};
constexpr std::array kCylinders{about(kStraight, "cylinder c(axis) near radius r", Only3d)};
constexpr std::array kFrames{posed("frame f = (x, y@) normal (a, b@) along (d, e@)", PlacedBy::Axes, Only3d)};
constexpr std::array kBodies{posed("body b near (x, y) turn 30 {", PlacedBy::Turn, Only2d),
                             posed("body b near (x, y@) turn 30 about (a, b@) {", PlacedBy::Turn, Only3d)};

}  // namespace

std::span<const Declaration> declarations_of(EntityKind kind) {
  // clang-format off
  switch (kind) {
    case EntityKind::Point:    return kPoints;
    case EntityKind::Segment:  return kSegments;
    case EntityKind::Line:     return kLines;
    case EntityKind::Circle:   return kCircles;
    case EntityKind::Arc:      return kArcs;
    case EntityKind::Plane:    return kPlanes;
    case EntityKind::Sphere:   return kSpheres;
    case EntityKind::Cylinder: return kCylinders;
    case EntityKind::Body:     return kBodies;
    case EntityKind::Frame:    return kFrames;
  }
  // clang-format on
  return {};
}

}  // namespace gcs::inline model
