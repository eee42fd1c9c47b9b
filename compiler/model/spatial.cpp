#include "compiler/model/spatial.h"

#include <cmath>

#include "compiler/model/contact.h"

namespace gcs::inline model::spatial {
namespace {

using enum Mate::Kind;

/// Below this sine, two lines have no common normal worth the name.
constexpr double kParallel = 1e-4;

bool is_point(const MateWriter& out, EntityId id) { return out.is(id, EntityKind::Point); }
bool is_plane(const MateWriter& out, EntityId id) { return out.is(id, EntityKind::Plane); }

/// From the position of `a` to the point, line or plane `b`.
Mate between(MateWriter& out, Mate::Kind kind, EntityId a, EntityId b, Term value = {}) {
  const bool directed = kind != Distance && kind != Together;
  return {kind, out.position(a), out.position(b), directed ? out.bearing(b) : BearingId(), {}, value};
}

Mate aligned(BearingId u, BearingId v) { return {.kind = Parallel, .u = u, .v = v}; }
Mate square(MateWriter& out, BearingId u, BearingId v) {
  return {.kind = Angle, .u = u, .v = v, .value = out.constant(90)};
}

/// A line that is parallel to a plane is square to its normal.
Mate parallel_or_not(MateWriter& out, EntityId a, EntityId b, bool parallel) {
  const BearingId u = out.bearing(a);
  const BearingId v = out.bearing(b);
  return parallel == (is_plane(out, a) == is_plane(out, b)) ? aligned(u, v) : square(out, u, v);
}

/// The value, with the sign that the offset has in the sketch.
void add_on_sketched_side(MateWriter& out, Mate offset) {
  if (!offset.value.is(0) && !out.choose(!(out.measure(offset).value() < 0))) offset.value = -offset.value;
  out.add(offset);
}

Term sine_between(MateWriter& out, EntityId a, EntityId b) {
  return norm(cross(out.unit(out.bearing(a)), out.unit(out.bearing(b))));
}

Mate along_common_normal(MateWriter& out, EntityId a, EntityId b) {
  return {Offset, out.position(a), out.position(b), out.common_normal(out.bearing(a), out.bearing(b))};
}

// The distance between lines jumps where they become parallel, so a plan keeps to one of its two formulas.
Mate between_lines(MateWriter& out, EntityId a, EntityId b) {
  if (out.incidence().are_aligned(a, b)) return between(out, Radial, a, b);
  const Term sine = sine_between(out, a, b);
  const std::string pair = out.entity(a).name + " and " + out.entity(b).name;
  if (out.choose(sine.value() < kParallel)) {
    out.require(CheckKind::SameSense, -sine + kParallel, "the parallelism of " + pair);
    return between(out, Radial, a, b);
  }
  out.require(CheckKind::SameSense, sine + -kParallel, "the common normal of " + pair);
  return along_common_normal(out, a, b);
}

/// An offset is signed.
Mate separation(MateWriter& out, EntityId a, EntityId b) {
  if (is_point(out, a))
    return between(out, is_point(out, b) ? Distance : is_plane(out, b) ? Offset : Radial, a, b);
  if (!is_plane(out, b)) return between_lines(out, a, b);
  out.presume(parallel_or_not(out, a, b, true));
  return between(out, Offset, a, b);
}

void add_halfway(MateWriter& out, EntityId point, EntityId a, EntityId b) {
  out.add({Together, out.position(point), out.constant(0.5) * (out.position(a) + out.position(b))});
}

std::pair<BearingId, BearingId> arms(MateWriter& out, Operands operands) {
  contact::require_arms(out, operands);
  if (operands.size() == 2) return {out.bearing(operands[0]), out.bearing(operands[1])};
  return {out.bearing(operands[1], operands[0]), out.bearing(operands[1], operands[2])};
}

bool is_slope(const MateWriter& out, Operands operands) {
  return is_plane(out, operands[0]) != is_plane(out, operands[1]);
}

}  // namespace

void write_coincident(MateWriter& out, Operands operands) {
  const EntityId a = operands[0];
  const EntityId b = operands[1];
  if (is_point(out, a)) {
    out.same_point(a, b);
    return;
  }
  out.add(parallel_or_not(out, a, b, true));
  out.add(between(out, is_plane(out, b) ? Offset : OnLine, a, b, out.constant(0)));
}

void write_on(MateWriter& out, Operands operands) {
  const EntityId a = operands[0];
  const EntityId b = operands[1];
  if (out.is_round(b)) {
    out.add(between(out, out.is(b, EntityKind::Sphere) ? Distance : Radial, a, b, out.radius(b)));
  } else if (!is_plane(out, b)) {
    out.add(between(out, OnLine, a, b));
  } else if (const auto& ends = out.entity(a).parts; !ends.empty()) {
    for (const EntityId end : ends) out.add(between(out, Offset, end, b, out.constant(0)));
  } else {
    if (!is_point(out, a)) out.add(parallel_or_not(out, a, b, true));
    out.add(between(out, Offset, a, b, out.constant(0)));
  }
}

void write_parallel(MateWriter& out, Operands operands) {
  out.add(parallel_or_not(out, operands[0], operands[1], true));
}

void write_perpendicular(MateWriter& out, Operands operands) {
  out.add(parallel_or_not(out, operands[0], operands[1], false));
}

// At a shared point, "the centre is one radius away" would be a double root.
void write_tangent(MateWriter& out, Operands operands) {
  const EntityId other = operands[0];
  const EntityId round = operands[1];
  const auto shared = out.incidence().shared_points(other, round);
  if (out.is(round, EntityKind::Cylinder)) {
    out.add(square(out, out.bearing(round), out.bearing(other)));
    if (!shared.empty()) {
      const BearingId sideways = out.common_normal(out.bearing(round), out.bearing(other));
      out.add({Offset, out.position(shared[0]), out.position(round), sideways, {}, out.constant(0)});
      return;
    }
  } else if (!shared.empty()) {
    const BearingId normal =
        is_plane(out, other) ? out.bearing(other) : out.bearing(out.center(other), out.center(round));
    out.add({OnLine, out.position(shared[0]), out.position(round), normal});
    return;
  }
  if (is_plane(out, other)) {
    add_on_sketched_side(out, between(out, Offset, round, other, out.radius(round)));
    return;
  }
  const Term outside = out.radius(other) + out.radius(round);
  const Term inside = out.signed_as_sketched(out.radius(other) - out.radius(round));
  const double apart = out.distance(out.center(other), out.center(round)).value();
  const bool side_by_side = out.choose(apart - outside.value() >= inside.value() - apart);
  out.add(between(out, Distance, other, round, side_by_side ? outside : inside));
}

void write_concentric(MateWriter& out, Operands operands) {
  write_coincident(out, std::array{out.center(operands[0]), out.center(operands[1])});
}

void write_midpoint(MateWriter& out, Operands operands) {
  const Operands ends = operands.size() == 3 ? operands.subspan(1) : Operands(out.entity(operands[1]).parts);
  add_halfway(out, operands[0], ends[0], ends[1]);
}

void write_symmetric(MateWriter& out, Operands operands) {
  const EntityId mirror = operands[2];
  if (is_point(out, mirror)) {
    add_halfway(out, mirror, operands[0], operands[1]);
    return;
  }
  const TermVec3 a = out.position(operands[0]);
  const TermVec3 b = out.position(operands[1]);
  out.add(
      {Offset, out.constant(0.5) * (a + b), out.position(mirror), out.bearing(mirror), {}, out.constant(0)});
  out.add({OnLine, a, b, out.bearing(mirror)});
}

Term measure_distance(MateWriter& out, Operands operands) {
  const EntityId a = operands[0];
  const EntityId b = operands[1];
  if (out.measuring() && !is_point(out, a) && !is_plane(out, b)) {
    const Term skew = out.magnitude(out.measure(along_common_normal(out, a, b)));
    return apply(Op::Select,
                 {sine_between(out, a, b) + -kParallel, skew, out.measure(between(out, Radial, a, b))});
  }
  const Mate mate = separation(out, a, b);
  return mate.kind == Offset ? out.magnitude(out.measure(mate)) : out.measure(mate);
}

void equate_distance(MateWriter& out, Operands operands, Term value) {
  Mate mate = separation(out, operands[0], operands[1]);
  mate.value = value;
  if (mate.kind == Offset) {
    add_on_sketched_side(out, mate);
    return;
  }
  const bool stays_radial =
      !is_point(out, operands[0]) && !out.incidence().are_aligned(operands[0], operands[1]);
  if (value.value() != 0 || stays_radial) {
    out.add(mate);
    return;
  }
  contact::require_zero_distance(out, operands, value);
  mate.kind == Distance ? out.same_point(operands[0], operands[1])
                        : out.add({OnLine, mate.a, mate.b, mate.u});
}

Term measure_length(MateWriter& out, Operands operands) {
  return measure_distance(out, out.entity(operands[0]).parts);
}

void equate_length(MateWriter& out, Operands operands, Term value) {
  equate_distance(out, out.entity(operands[0]).parts, value);
}

Term measure_angle(MateWriter& out, Operands operands) {
  const auto [u, v] = arms(out, operands);
  const Term degrees = out.measure({.kind = Angle, .u = u, .v = v});
  return is_slope(out, operands) ? out.magnitude(degrees + -90) : degrees;
}

void equate_angle(MateWriter& out, Operands operands, Term value) {
  const auto [u, v] = arms(out, operands);
  Mate mate{.kind = Angle, .u = u, .v = v, .value = value};
  if (is_slope(out, operands) && value.is(90)) {
    out.add(aligned(u, v));
    return;
  }
  if (is_slope(out, operands)) {
    out.require(CheckKind::SameSense, value + 1e-7, "the angle of " + out.entity(operands[0]).name);
    mate.value = (value.is(0) || out.choose(out.measure(mate).value() > 90) ? value : -value) + 90;
  }
  // As an angle, 0 or 180 would be a double root.
  if (std::abs(std::remainder(mate.value.value(), 180)) < 1e-9) mate.kind = Parallel;
  out.add(mate);
}

Mate coordinate(MateWriter& out, Operands operands, std::size_t axis, Term value) {
  const Term zero = out.constant(0);
  const TermVec3 from = operands.size() == 1 ? TermVec3{zero, zero, zero} : out.position(operands[0]);
  return {Offset, out.position(operands.back()), from, out.world_axis(axis), {}, value};
}

}  // namespace gcs::inline model::spatial
