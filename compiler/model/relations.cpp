#include "compiler/model/contact.h"
#include "compiler/model/definitions.h"
#include "compiler/model/equation_writer.h"
#include "compiler/model/spatial.h"
#include "compiler/model/vocabulary.h"

#include <algorithm>
#include "compiler/model/joints.h"
#include "compiler/model/outline.h"

namespace gcs::inline model {
namespace {

// A cylinder's axis has parts of its own.
template <class Writer>
void write_fix(Writer& out, Operands operands) {
  for (const EntityId& part : out.entity(operands[0]).parts) write_fix(out, {&part, 1});
  out.pin(operands[0]);
}

template <int Degrees>
void write_along_axis(EquationWriter& out, Operands operands) {
  if (operands.size() == 1) {
    out.same_turn(kAlongX, out.ray(operands[0]), out.constant(Degrees), Sense::Either);
    return;
  }
  const TermVec2 way = out.position(operands[1]) - out.position(operands[0]);
  out.zero(Degrees == 0 ? way.y : way.x);
}

template <int Degrees>
void write_at_angle(EquationWriter& out, Operands operands) {
  out.same_turn(out.ray(operands[0]), out.ray(operands[1]), out.constant(Degrees), Sense::Either);
}

/// A line that is perpendicular to a plane runs along its normal.
template <bool Parallel>
void note_directions(Incidence& incidence, Operands operands) {
  const auto is_plane = [&](EntityId id) { return incidence.model().entities[id].kind == EntityKind::Plane; };
  if (Parallel == (is_plane(operands[0]) == is_plane(operands[1]))) incidence.align(operands[0], operands[1]);
}

void note_concentric(Incidence& incidence, Operands operands) {
  const auto& entities = incidence.model().entities;
  contact::note_coincident(incidence,
                           std::array{entities[operands[0]].parts[0], entities[operands[1]].parts[0]});
}

void write_concentric(EquationWriter& out, Operands operands) {
  out.same_point(out.center(operands[0]), out.center(operands[1]));
}

template <class Writer>
void write_equal(Writer& out, Operands operands) {
  const auto size = [&](EntityId id) {
    return out.is_round(id) ? out.radius(id) : out.distance(out.entity(id).parts[0], out.entity(id).parts[1]);
  };
  const Term first = size(operands[0]);
  out.zero(first - size(operands[1]));
}

Operands ends_of_midpoint(const Model& model, Operands operands) {
  return operands.size() == 3 ? operands.subspan(1) : Operands(model.entities[operands[1]].parts);
}

void note_midpoint(Incidence& incidence, Operands operands) {
  if (incidence.model().entities[operands[1]].is(kArc)) return incidence.put_on(operands[0], operands[1]);
  const Operands ends = ends_of_midpoint(incidence.model(), operands);
  incidence.put_between(operands[0], ends[0], ends[1]);
}

TermVec2 middle(EquationWriter& out, EntityId a, EntityId b) {
  return out.constant(0.5) * (out.position(a) + out.position(b));
}

void write_halfway(EquationWriter& out, EntityId point, EntityId a, EntityId b) {
  const TermVec2 off = out.position(point) - middle(out, a, b);
  out.zero(off.x);
  out.zero(off.y);
}

void write_midpoint(EquationWriter& out, Operands operands) {
  if (const Entity& arc = out.entity(operands[1]); arc.is(kArc)) {
    // The equations would take an arc of next to no sweep for one whose end is its middle.
    for (const EntityId end : llvm::drop_begin(arc.parts)) {
      if (out.incidence().representative(end) == out.incidence().representative(operands[0]))
        out.require(CheckKind::Positive, out.constant(0), "the length of " + arc.name);
    }
    contact::write_on(out, operands);
    const Ray chord = out.ray(arc.parts[1], arc.parts[2]);
    return out.same_turn(chord, out.ray(arc.parts[0], operands[0]), out.constant(-90), Sense::Same);
  }
  const Operands ends = ends_of_midpoint(out.incidence().model(), operands);
  write_halfway(out, operands[0], ends[0], ends[1]);
}

void note_symmetric(Incidence& incidence, Operands operands) {
  if (incidence.model().entities[operands[2]].kind != EntityKind::Point) return;
  for (Operands pair = mirrored_points(operands); !pair.empty(); pair = pair.subspan(2))
    incidence.put_between(operands[2], pair[0], pair[1]);
}

void write_images(EquationWriter& out, Operands operands) {
  const EntityId mirror = operands[2];
  if (out.is(mirror, EntityKind::Point)) {
    write_halfway(out, mirror, operands[0], operands[1]);
    return;
  }
  out.zero(out.offset(middle(out, operands[0], operands[1]), mirror));
  out.zero(dot(out.unit(out.ray(mirror)), out.position(operands[1]) - out.position(operands[0])));
}

// An end that two curves share is its own image, and so lies in the mirror.
template <class Writer, void (*WriteImages)(Writer&, Operands), void (*WriteOn)(Writer&, Operands)>
void write_symmetric(Writer& out, Operands operands) {
  const EntityId mirror = operands[2];
  for (Operands pair = mirrored_points(operands); !pair.empty(); pair = pair.subspan(2)) {
    if (operands.size() > 3 && pair[0] == pair[1] && !out.is(mirror, EntityKind::Point)) {
      WriteOn(out, std::array{pair[0], mirror});
    } else {
      WriteImages(out, std::array{pair[0], pair[1], mirror});
    }
  }
  if (out.is(operands[0], EntityKind::Circle)) write_equal(out, operands);
}

// An arc runs counter-clockwise, so which side it starts on depends on the way that the corner turns.
void write_fillet(EquationWriter& out, Operands operands) {
  const auto& arc = out.entity(operands[0]).parts;
  const TermVec2 corner = out.position(operands[1]);
  const bool turns_left = out.choose(
      !(cross(corner - out.position(operands[2]), out.position(operands[3]) - corner).value() < 0));
  for (const std::size_t end : {1, 2}) {
    const Ray side = out.ray(operands[1], operands[(end == 1) == turns_left ? 2 : 3]);
    out.same_turn(side, out.ray(operands[1], arc[end]), out.constant(0), Sense::Same);
    out.same_turn(side, out.ray(arc[0], arc[end]), out.constant(end == 1 ? 90 : -90), Sense::Same);
  }
}

void write_chamfer(EquationWriter& out, Operands operands) {
  const auto& ends = out.entity(operands[0]).parts;
  for (const std::size_t end : {0, 1}) {
    const Ray side = out.ray(operands[1], operands[2 + end]);
    out.same_turn(side, out.ray(operands[1], ends[end]), out.constant(0), Sense::Same);
  }
  const Term first = out.distance(operands[1], ends[0]);
  out.zero(first - out.distance(operands[1], ends[1]));
}

RelationKind joint_kind(std::string_view name, std::string_view help, void (*write)(MateWriter&, Operands),
                        void (*verify)(Verifier&, Operands)) {
  return {.name = name,
          .help = help,
          .signatures = {{{kFrame, kFrame}, Spaces::Only3d}},
          .note = write == joint::write_ball ? nullptr : joint::note_axis,
          .write_in_space = write,
          .verify = verify};
}

}  // namespace

std::span<const RelationKind> relation_kinds() {
  using enum Spaces;
  static const std::vector<RelationKind> kinds = {
      {.name = "fix",
       .help = "Keeps an entity or a body where its `near` puts it.",
       .signatures = {{{kAnything}}},
       .refers_to_world = true,
       .needs_sketch = true,
       .write = write_fix,
       .write_in_space = write_fix,
       .verify = definition::fix},
      {.name = "coincident",
       .help = "Two points, two lines or two planes are the same.",
       .signatures = {{{kPoint, kPoint}}, {{kStraight, kStraight}}, {{kPlane, kPlane}, Only3d}},
       .note = contact::note_coincident,
       .write = contact::write_coincident,
       .write_in_space = spatial::write_coincident,
       .verify = definition::incident},
      {.name = "on",
       .help = "A point lies on a curve or a surface, or a line lies in a plane.",
       .signatures = {{{kPoint, kStraight}},
                      {{kPoint, kRound}, Only2d},
                      {{kPoint, kPlane | kSphere | kCylinder}, Only3d},
                      {{kStraight, kPlane}, Only3d}},
       .note = contact::note_on,
       .write = contact::write_on,
       .write_in_space = spatial::write_on,
       .verify = definition::incident},
      {.name = "within",
       .help = "A point lies on the drawn part of a segment or an arc.",
       .signatures = {{{kPoint, kSegment}}, {{kPoint, kArc}, Only2d}},
       .note = contact::note_on,
       .write = contact::write_on,
       .write_in_space = spatial::write_on,
       .verify = definition::incident,
       .margin = outline::inset,
       .margin_in_space = outline::inset_in_space},
      {.name = "horizontal",
       .help = "A line runs along the x axis, or two points have the same y.",
       .signatures = {{{kStraight}, Only2d}, {{kPoint, kPoint}, Only2d}},
       .refers_to_world = true,
       .write = write_along_axis<0>,
       .verify = definition::horizontal},
      {.name = "vertical",
       .help = "A line runs along the y axis, or two points have the same x.",
       .signatures = {{{kStraight}, Only2d}, {{kPoint, kPoint}, Only2d}},
       .refers_to_world = true,
       .write = write_along_axis<90>,
       .verify = definition::vertical},
      {.name = "parallel",
       .help = "Two lines or planes are parallel, in either sense.",
       .signatures = {{{kStraight, kStraight}}, {{kStraight | kPlane, kPlane}, Only3d}},
       .note = note_directions<true>,
       .write = write_at_angle<0>,
       .write_in_space = spatial::write_parallel,
       .verify = definition::parallel},
      {.name = "perpendicular",
       .help = "Two lines or planes are at a right angle.",
       .signatures = {{{kStraight, kStraight}}, {{kStraight | kPlane, kPlane}, Only3d}},
       .note = note_directions<false>,
       .write = write_at_angle<90>,
       .write_in_space = spatial::write_perpendicular,
       .verify = definition::perpendicular},
      {.name = "tangent",
       .help = "Two entities touch. A point that is known to lie on both is where they do.",
       .signatures = {{{kStraight, kRound}, Only2d},
                      {{kRound, kRound}, Only2d},
                      {{kPlane, kSphere | kCylinder}, Only3d},
                      {{kSphere, kSphere}, Only3d}},
       .write = contact::write_tangent,
       .write_in_space = spatial::write_tangent,
       .verify = definition::tangent},
      {.name = "concentric",
       .help = "Two round entities have the same centre or axis.",
       .signatures = {{{kRound, kRound}, Only2d},
                      {{kSphere, kSphere}, Only3d},
                      {{kCylinder, kCylinder}, Only3d}},
       .note = note_concentric,
       .write = write_concentric,
       .write_in_space = spatial::write_concentric,
       .verify = definition::incident},
      {.name = "equal",
       .help = "Two segments have the same length, or two round entities the same radius.",
       .signatures = {{{kSegment, kSegment}},
                      {{kRound, kRound}, Only2d},
                      {{kSphere | kCylinder, kSphere | kCylinder}, Only3d}},
       .write = write_equal,
       .write_in_space = write_equal,
       .verify = definition::equal},
      {.name = "midpoint",
       .help = "A point lies halfway along a segment or an arc, or halfway between two points.",
       .signatures = {{{kPoint, kSegment}}, {{kPoint, kArc}, Only2d}, {{kPoint, kPoint, kPoint}}},
       .note = note_midpoint,
       .write = write_midpoint,
       .write_in_space = spatial::write_midpoint,
       .verify = definition::midpoint},
      {.name = "symmetric",
       .help = "Two entities are each other's image in a mirror: a point, a line or a plane.",
       .signatures = {{{kPoint, kPoint, kPoint}},
                      {{kPoint, kPoint, kStraight}, Only2d},
                      {{kPoint, kPoint, kPlane}, Only3d},
                      {{kSegment, kSegment, kPoint | kStraight}, Only2d},
                      {{kSegment, kSegment, kPoint | kPlane}, Only3d},
                      {{kCircle, kCircle, kPoint | kStraight}, Only2d},
                      {{kArc, kArc, kPoint | kStraight}, Only2d}},
       .note = note_symmetric,
       .write = write_symmetric<EquationWriter, write_images, contact::write_on>,
       .write_in_space = write_symmetric<MateWriter, spatial::write_symmetric, spatial::write_on>,
       .verify = definition::symmetric},
      joint_kind("hinge", "Two frames have the same origin and z axis. It leaves a turn.", joint::write_hinge,
                 joint::verify_hinge),
      joint_kind("slider", "Two frames point the same ways, and share their z axis. It leaves a travel.",
                 joint::write_slider, joint::verify_slider),
      joint_kind("sleeve", "Two frames share their z axis. It leaves a turn and a travel.",
                 joint::write_sleeve, joint::verify_sleeve),
      joint_kind("ball", "Two frames have the same origin. It leaves three turns.", joint::write_ball,
                 joint::verify_ball),
      joint_kind("weld", "Two frames are the same.", joint::write_weld, joint::verify_weld),
  };
  return kinds;
}

const RelationKind& corner_relation(EntityKind cut) {
  static const RelationKind fillet{.name = "fillet", .write = write_fillet, .verify = definition::fillet};
  static const RelationKind chamfer{.name = "chamfer", .write = write_chamfer, .verify = definition::chamfer};
  return cut == EntityKind::Arc ? fillet : chamfer;
}

const RelationKind* find_relation(std::string_view name) {
  const auto kind = std::ranges::find(relation_kinds(), name, &RelationKind::name);
  return kind != relation_kinds().end() ? &*kind : nullptr;
}

}  // namespace gcs::inline model
