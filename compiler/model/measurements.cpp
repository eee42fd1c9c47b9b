#include "compiler/model/vocabulary.h"

namespace gcs {

std::span<const MeasurementKind> measurement_kinds() {
  using enum Spaces;
  constexpr Dimension kLength{.length = 1};
  constexpr Dimension kAngle{.angle = 1};
  static const std::vector<MeasurementKind> kinds = {
      {.name = "distance", .help = "The shortest way between two entities.", .signatures = {{{kPoint, kPoint}}, {{kPoint, kStraight}}, {{kStraight, kStraight}}, {{kPoint | kStraight | kRound, kRound}, Only2d}, {{kPoint | kStraight | kPlane, kPlane}, Only3d}}, .dimension = kLength, .bounds = Bounds::NotNegative},
      {.name = "length", .help = "The length of a segment or an arc.", .signatures = {{{kSegment}}, {{kArc}, Only2d}}, .dimension = kLength, .bounds = Bounds::Positive},
      {.name = "radius", .help = "The radius of a round entity.", .signatures = {{{kRound}, Only2d}, {{kSphere | kCylinder}, Only3d}}, .dimension = kLength, .bounds = Bounds::Positive},
      {.name = "diameter", .help = "Twice the radius.", .signatures = {{{kRound}, Only2d}, {{kSphere | kCylinder}, Only3d}}, .dimension = kLength, .bounds = Bounds::Positive},
      {.name = "angle", .help = "The angle between two lines or planes, at the second of three points, or swept by an arc.", .signatures = {{{kStraight, kStraight}}, {{kPoint, kPoint, kPoint}}, {{kArc}, Only2d}, {{kStraight | kPlane, kPlane}, Only3d}}, .dimension = kAngle, .bounds = Bounds::Angle},
      {.name = "direction", .help = "A line's angle, counter-clockwise from the x axis.", .signatures = {{{kStraight}, Only2d}}, .dimension = kAngle, .refers_to_world = true},
      {.name = "x", .help = "A point's x coordinate.", .signatures = {{{kPoint}}}, .dimension = kLength, .refers_to_world = true},
      {.name = "y", .help = "A point's y coordinate.", .signatures = {{{kPoint}}}, .dimension = kLength, .refers_to_world = true},
      {.name = "z", .help = "A point's z coordinate.", .signatures = {{{kPoint}, Only3d}}, .dimension = kLength, .refers_to_world = true},
      {.name = "dx", .help = "The second point's x less the first's.", .signatures = {{{kPoint, kPoint}}}, .dimension = kLength, .refers_to_world = true},
      {.name = "dy", .help = "The second point's y less the first's.", .signatures = {{{kPoint, kPoint}}}, .dimension = kLength, .refers_to_world = true},
      {.name = "dz", .help = "The second point's z less the first's.", .signatures = {{{kPoint, kPoint}, Only3d}}, .dimension = kLength, .refers_to_world = true},
  };
  return kinds;
}

}  // namespace gcs
