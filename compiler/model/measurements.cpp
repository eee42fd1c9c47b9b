#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/model/contact.h"
#include "compiler/model/definitions.h"
#include "compiler/model/equation_writer.h"
#include "compiler/model/joints.h"
#include "compiler/model/outline.h"
#include "compiler/model/spatial.h"
#include "compiler/model/units.h"
#include "compiler/model/vocabulary.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::inline model {
namespace {

using numeric::kRadiansPerDegree;

/// From a point or a line to a point or a line; signed unless both are points.
Term separation(EquationWriter& out, EntityId a, EntityId b) {
  if (out.is(b, EntityKind::Point)) {
    return out.is(a, EntityKind::Point) ? out.distance(a, b) : out.offset(out.position(b), a);
  }
  if (out.is(a, EntityKind::Point)) return out.offset(out.position(a), b);
  out.presume_parallel(out.ray(a), out.ray(b));
  return out.offset(out.anchor(a), b);
}

Term unsigned_separation(EquationWriter& out, EntityId a, EntityId b) {
  const Term apart = separation(out, a, b);
  return out.is(a, EntityKind::Point) && out.is(b, EntityKind::Point) ? apart : out.magnitude(apart);
}

Term measure_distance(EquationWriter& out, Operands operands) {
  const EntityId a = operands[0];
  const EntityId b = operands[1];
  if (!out.is_round(b)) return unsigned_separation(out, a, b);
  if (!out.is_round(a)) return out.magnitude(unsigned_separation(out, a, out.center(b)) - out.radius(b));
  if (!out.measuring()) {
    const Term gap = contact::signed_gap(out, a, b);
    out.require(CheckKind::NotNegative, gap,
                "the gap between " + out.entity(a).name + " and " + out.entity(b).name);
    return gap;
  }
  const Term apart = out.distance(out.center(a), out.center(b));
  const Term inside = out.magnitude(out.radius(a) - out.radius(b)) - apart;
  const Term gap = apply(Op::Max, {apart - out.radius(a) - out.radius(b), inside});
  return apply(Op::Max, {gap, out.constant(0)});
}

void note_zero_distance(Incidence& incidence, Operands operands, bool stays_zero) {
  const auto is = [&](std::size_t i, KindSet kinds) {
    return incidence.model().entities[operands[i]].is(kinds);
  };
  if (!stays_zero && !is(1, kPoint)) return;
  if (is(0, kPoint) && !is(1, kPoint)) {
    contact::note_on(incidence, operands);
  } else if (is(1, incidence.model().space == 2 ? kPoint | kStraight : kPoint) || is(0, kPlane)) {
    contact::note_coincident(incidence, operands);
  }
}

void equate_distance(EquationWriter& out, Operands operands, Term value) {
  const EntityId a = operands[0];
  const EntityId b = operands[1];
  const bool points = out.is(b, EntityKind::Point);
  // Two points that coincide have no side to part on, so a param cannot open their distance.
  if (points ? value.value() == 0 : value.is(0) && out.is_round(b)) {
    if (points) {
      contact::require_zero_distance(out, operands, value);
      contact::write_coincident(out, operands);
    } else if (out.is(a, EntityKind::Point)) {
      contact::write_on(out, operands);
    } else {
      contact::write_tangent(out, operands);
    }
  } else if (points) {
    out.zero(out.distance(a, b) - value);
  } else if (!out.is_round(b)) {
    const Term offset = separation(out, a, b);
    out.zero(value.is(0) ? offset : out.signed_as_sketched(offset) - value);
  } else if (out.is_round(a)) {
    out.zero(contact::signed_gap(out, a, b) - value);
  } else {
    Term to_center = separation(out, a, out.center(b));
    if (!out.is(a, EntityKind::Point)) to_center = out.signed_as_sketched(to_center);
    out.zero(out.signed_as_sketched(to_center - out.radius(b)) - value);
  }
}

/// The two rays that an angle lies between.
std::pair<Ray, Ray> arms(EquationWriter& out, Operands operands) {
  contact::require_arms(out, operands);
  if (operands.size() == 3) return {out.ray(operands[1], operands[0]), out.ray(operands[1], operands[2])};
  if (operands.size() == 2) return {out.ray(operands[0]), out.ray(operands[1])};
  const auto& parts = out.entity(operands[0]).parts;
  return {out.ray(parts[0], parts[1]), out.ray(parts[0], parts[2])};
}

Term measure_angle(EquationWriter& out, Operands operands) {
  const auto [from, to] = arms(out, operands);
  if (operands.size() > 1) return out.magnitude(out.turn(from, to, 0));
  // Where its ends meet, rounding would decide between a whole turn and none.
  const Term sweep = out.turn(from, to, 180);
  out.require(CheckKind::SameSense, (sweep * (-sweep + 360)) + -0.01,
              "the arc " + out.entity(operands[0]).name);
  return sweep;
}

void equate_angle(EquationWriter& out, Operands operands, Term value) {
  const auto [from, to] = arms(out, operands);
  if (operands.size() == 1) {
    out.require(CheckKind::SameSense, value * (-value + 360), "the arc " + out.entity(operands[0]).name);
    out.same_turn(from, to, value, Sense::Same);
    return;
  }

  const double sketched = out.turn(from, to, 0).value();
  const auto off = [&](double wanted) { return std::abs(std::remainder(sketched - wanted, 360)); };
  const bool clockwise = out.choose(off(-value.value()) < off(value.value()) - 1e-9);
  out.same_turn(from, to, clockwise ? -value : value, Sense::Same);
}

Term measure_length(EquationWriter& out, Operands operands) {
  const Entity& curve = out.entity(operands[0]);
  if (curve.kind == EntityKind::Segment) return out.distance(curve.parts[0], curve.parts[1]);
  const Term sweep = measure_angle(out, operands);
  return (kRadiansPerDegree * sweep) * out.radius(operands[0]);
}

template <class Writer>
Term measure_radius(Writer& out, Operands operands) {
  return out.radius(operands[0]);
}

template <class Writer>
Term measure_diameter(Writer& out, Operands operands) {
  return 2 * out.radius(operands[0]);
}

Term measure_direction(EquationWriter& out, Operands operands) {
  return out.turn(kAlongX, out.ray(operands[0]), 0);
}

void equate_direction(EquationWriter& out, Operands operands, Term value) {
  out.same_turn(kAlongX, out.ray(operands[0]), value, Sense::Same);
}

template <Term TermVec2::* Axis>
Term measure_coordinate(EquationWriter& out, Operands operands) {
  const Term last = out.position(operands.back()).*Axis;
  return operands.size() == 1 ? last : last - out.position(operands[0]).*Axis;
}

template <std::size_t Axis>
MeasurementKind coordinate(std::string_view name, std::string_view help, std::vector<KindSet> points) {
  return {.name = name,
          .help = help,
          .signatures = {{std::move(points), Axis < 2 ? Spaces::Both : Spaces::Only3d}},
          .dimension = kLength,
          .refers_to_world = true,
          .measure = Axis < 2 ? measure_coordinate < Axis == 0 ? &TermVec2::x : &TermVec2::y > : nullptr,
          .measure_in_space = spatial::measure_coordinate<Axis>,
          .equate_in_space = spatial::equate_coordinate<Axis>,
          .value = definition::coordinate<Axis>};
}

template <Term (*Formula)(const outline::Figure&, Operands)>
MeasurementKind of_drawing(std::string_view name, std::string_view help, std::vector<KindSet> operands,
                           int power) {
  const auto measure = [](auto& figure, Operands own) { return Formula(outline::Figure(figure), own); };
  const bool of_outline = operands.size() == 1;
  return {.name = name,
          .help = help,
          .signatures = {{std::move(operands), Spaces::Only2d}},
          .dimension = {.length = power},
          .reads = of_outline ? MeasurementKind::Reads::Outline : MeasurementKind::Reads::DrawnParts,
          .measure = measure,
          .value = measure};
}

}  // namespace

std::span<const MeasurementKind> measurement_kinds() {
  using enum Spaces;
  static const std::vector<MeasurementKind> kinds = {
      {.name = "distance",
       .help = "The shortest way between two entities.",
       .signatures = {{{kPoint, kPoint}},
                      {{kPoint, kStraight}},
                      {{kStraight, kStraight}},
                      {{kPoint | kStraight | kRound, kRound}, Only2d},
                      {{kPoint | kStraight | kPlane, kPlane}, Only3d}},
       .dimension = kLength,
       .bounds = Bounds::NotNegative,
       .note_zero = note_zero_distance,
       .measure = measure_distance,
       .equate = equate_distance,
       .measure_in_space = spatial::measure_distance,
       .equate_in_space = spatial::equate_distance,
       .value = definition::distance},
      {.name = "length",
       .help = "The length of a segment or an arc.",
       .signatures = {{{kSegment}}, {{kArc}, Only2d}},
       .dimension = kLength,
       .bounds = Bounds::Positive,
       .measure = measure_length,
       .measure_in_space = spatial::measure_length,
       .equate_in_space = spatial::equate_length,
       .value = definition::length},
      {.name = "radius",
       .help = "The radius of a round entity.",
       .signatures = {{{kRound}, Only2d}, {{kSphere | kCylinder}, Only3d}},
       .dimension = kLength,
       .bounds = Bounds::Positive,
       .measure = measure_radius,
       .measure_in_space = measure_radius,
       .value = definition::radius},
      {.name = "diameter",
       .help = "Twice the radius.",
       .signatures = {{{kRound}, Only2d}, {{kSphere | kCylinder}, Only3d}},
       .dimension = kLength,
       .bounds = Bounds::Positive,
       .measure = measure_diameter,
       .measure_in_space = measure_diameter,
       .value = definition::diameter},
      {.name = "angle",
       .help = "The angle between two lines or planes, at the second of three points, or swept by an arc.",
       .signatures = {{{kStraight, kStraight}},
                      {{kPoint, kPoint, kPoint}},
                      {{kArc}, Only2d},
                      {{kStraight | kPlane, kPlane}, Only3d}},
       .dimension = kAngle,
       .bounds = Bounds::Angle,
       .measure = measure_angle,
       .equate = equate_angle,
       .measure_in_space = spatial::measure_angle,
       .equate_in_space = spatial::equate_angle,
       .value = definition::angle,
       .verify = definition::angle_is},
      {.name = "direction",
       .help = "A line's angle, counter-clockwise from the x axis.",
       .signatures = {{{kStraight}, Only2d}},
       .dimension = kAngle,
       .refers_to_world = true,
       .measure = measure_direction,
       .equate = equate_direction,
       .value = definition::direction,
       .verify = definition::direction_is},
      {.name = "turn",
       .help = "The angle from one frame's x axis to another's, counter-clockwise about the first's z axis.",
       .signatures = {{{kFrame, kFrame}, Only3d}},
       .dimension = kAngle,
       .measure_in_space = joint::measure_turn,
       .equate_in_space = joint::equate_turn,
       .value = joint::turn,
       .verify = joint::turn_is},
      {.name = "travel",
       .help = "The way from one frame's origin to another's, along the first's z axis. It is signed.",
       .signatures = {{{kFrame, kFrame}, Only3d}},
       .dimension = kLength,
       .measure_in_space = joint::measure_travel,
       .equate_in_space = joint::equate_travel,
       .value = joint::travel},
      of_drawing<outline::area>("area",
                                "The area of a polygon with its fillets, a circle, or edges that close.",
                                {kSegment | kRound}, 2),
      of_drawing<outline::perimeter>(
          "perimeter", "The way round a polygon with its fillets, a circle, or edges that close.",
          {kSegment | kRound}, 1),
      of_drawing<outline::clearance>(
          "clearance", "The least distance between what is drawn of two entities. An overlap is negative.",
          {kPoint | kSegment | kRound, kPoint | kSegment | kRound}, 1),
      coordinate<0>("x", "A point's x coordinate.", {kPoint}),
      coordinate<1>("y", "A point's y coordinate.", {kPoint}),
      coordinate<2>("z", "A point's z coordinate.", {kPoint}),
      coordinate<0>("dx", "The second point's x less the first's.", {kPoint, kPoint}),
      coordinate<1>("dy", "The second point's y less the first's.", {kPoint, kPoint}),
      coordinate<2>("dz", "The second point's z less the first's.", {kPoint, kPoint}),
  };
  return kinds;
}

const MeasurementKind* find_measurement(std::string_view name) {
  const auto kind = std::ranges::find(measurement_kinds(), name, &MeasurementKind::name);
  return kind != measurement_kinds().end() ? &*kind : nullptr;
}

}  // namespace gcs::inline model
