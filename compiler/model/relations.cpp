#include "compiler/model/vocabulary.h"

namespace gcs {

std::span<const RelationKind> relation_kinds() {
  using enum Spaces;
  static const std::vector<RelationKind> kinds = {
      {.name = "fix", .help = "Keeps an entity or a body where its `near` puts it.", .signatures = {{{kAnything}}}, .refers_to_world = true, .needs_sketch = true},
      {.name = "coincident", .help = "Two points, two lines or two planes are the same.", .signatures = {{{kPoint, kPoint}}, {{kStraight, kStraight}}, {{kPlane, kPlane}, Only3d}}},
      {.name = "on", .help = "A point lies on a curve or a surface, or a line lies in a plane.", .signatures = {{{kPoint, kStraight}}, {{kPoint, kRound}, Only2d}, {{kPoint, kPlane | kSphere | kCylinder}, Only3d}, {{kStraight, kPlane}, Only3d}}},
      {.name = "horizontal", .help = "A line runs along the x axis, or two points have the same y.", .signatures = {{{kStraight}, Only2d}, {{kPoint, kPoint}, Only2d}}, .refers_to_world = true},
      {.name = "vertical", .help = "A line runs along the y axis, or two points have the same x.", .signatures = {{{kStraight}, Only2d}, {{kPoint, kPoint}, Only2d}}, .refers_to_world = true},
      {.name = "parallel", .help = "Two lines or planes are parallel, in either sense.", .signatures = {{{kStraight, kStraight}}, {{kStraight | kPlane, kPlane}, Only3d}}},
      {.name = "perpendicular", .help = "Two lines or planes are at a right angle.", .signatures = {{{kStraight, kStraight}}, {{kStraight | kPlane, kPlane}, Only3d}}},
      {.name = "tangent", .help = "Two entities touch. A point that is known to lie on both is where they do.", .signatures = {{{kStraight, kRound}, Only2d}, {{kRound, kRound}, Only2d}, {{kPlane, kSphere | kCylinder}, Only3d}, {{kSphere, kSphere}, Only3d}}},
      {.name = "concentric", .help = "Two round entities have the same centre or axis.", .signatures = {{{kRound, kRound}, Only2d}, {{kSphere, kSphere}, Only3d}, {{kCylinder, kCylinder}, Only3d}}},
      {.name = "equal", .help = "Two segments have the same length, or two round entities the same radius.", .signatures = {{{kSegment, kSegment}}, {{kRound, kRound}, Only2d}, {{kSphere | kCylinder, kSphere | kCylinder}, Only3d}}},
      {.name = "midpoint", .help = "A point lies halfway along a segment, or halfway between two points.", .signatures = {{{kPoint, kSegment}}, {{kPoint, kPoint, kPoint}}}},
      {.name = "symmetric", .help = "Two points are each other's image in a mirror: a point, a line or a plane.", .signatures = {{{kPoint, kPoint, kPoint}}, {{kPoint, kPoint, kStraight}, Only2d}, {{kPoint, kPoint, kPlane}, Only3d}}},
  };
  return kinds;
}

}  // namespace gcs
