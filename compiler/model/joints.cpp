#include "compiler/model/joints.h"

#include "compiler/model/incidence.h"
#include "compiler/model/mate_writer.h"
#include "compiler/model/verifier.h"
#include "solver/numeric/closed_forms.h"
#include "solver/runner.h"

namespace gcs::inline model::joint {
namespace {

using enum Mate::Kind;

void align_axes(MateWriter& out, Operands operands) {
  out.add({.kind = Parallel,
           .u = out.frame_axis(operands[0], 2),
           .v = out.frame_axis(operands[1], 2),
           .value = out.constant(0)});
}

/// From the first frame's origin to the second's, against the first's z axis.
Mate between_origins(MateWriter& out, Operands operands, Mate::Kind kind, Term value = {}) {
  return {kind, out.position(operands[1]), out.position(operands[0]), out.frame_axis(operands[0], 2), {},
          value};
}

Mate twist(MateWriter& out, Operands operands, Term degrees) {
  return {.kind = Twist,
          .u = out.frame_axis(operands[0], 0),
          .v = out.frame_axis(operands[1], 0),
          .value = degrees,
          .w = out.frame_axis(operands[0], 1)};
}

/// The second frame's x axis, in the first's x and y.
TermVec2 pointer(MateWriter& out, Operands operands) {
  const Mate mate = twist(out, operands, {});
  const TermVec2 way{dot(out.unit(mate.v), out.unit(mate.u)), dot(out.unit(mate.v), out.unit(mate.w))};
  // An x axis that lies along the other frame's z has no turn at all.
  if (!out.incidence().are_aligned(operands[0], operands[1]))
    out.require(CheckKind::Defined, apply(Op::Sqrt, {norm(way) + -kTolerance}),
                "the turn of " + out.entity(operands[1]).name);
  return way;
}

TermVec2 pointer(Verifier& figure, Operands operands) {
  const Axes<Term> first = figure.axes(operands[0]);
  const TermVec3 x = figure.axes(operands[1]).x;
  return {dot(x, first.x), dot(x, first.y)};
}

void expect_same_axis(Verifier& figure, Operands operands) {
  const TermVec3 first = figure.axes(operands[0]).z;
  figure.expect_no_angle(angle_between(first, figure.axes(operands[1]).z));
}

TermVec3 way_between(Verifier& figure, Operands operands) {
  const TermVec3 first = figure.at(operands[0]);
  return figure.at(operands[1]) - first;
}

}  // namespace

std::optional<Freedom> freedom_of(const Constraint& constraint) {
  if (constraint.relation == nullptr || constraint.candidate) return std::nullopt;
  const auto write = constraint.relation->write_in_space;
  if (write == write_hinge) return Freedom{.turn = true};
  if (write == write_slider) return Freedom{.travel = true};
  if (write == write_sleeve) return Freedom{.turn = true, .travel = true};
  if (write == write_ball) return Freedom{.swivel = true};
  return write == write_weld ? std::optional(Freedom{}) : std::nullopt;
}

void note_axis(Incidence& incidence, Operands operands) { incidence.align(operands[0], operands[1]); }

void write_hinge(MateWriter& out, Operands operands) {
  align_axes(out, operands);
  write_ball(out, operands);
}

void write_slider(MateWriter& out, Operands operands) {
  write_sleeve(out, operands);
  out.add(twist(out, operands, out.constant(0)));
}

void write_sleeve(MateWriter& out, Operands operands) {
  align_axes(out, operands);
  out.add(between_origins(out, operands, OnLine));
}

void write_ball(MateWriter& out, Operands operands) {
  out.add({Together, out.position(operands[1]), out.position(operands[0])});
}

void write_weld(MateWriter& out, Operands operands) {
  write_hinge(out, operands);
  out.add(twist(out, operands, out.constant(0)));
}

Term measure_turn(MateWriter& out, Operands operands) {
  const TermVec2 way = pointer(out, operands);
  const Term degrees = apply(Op::Atan2, {way.y, way.x});
  if (!out.measuring()) return degrees;
  // Rounding must not make a half turn -180.
  return apply(Op::Select, {degrees + (180 - 1e-9), degrees, out.constant(180)});
}

void equate_turn(MateWriter& out, Operands operands, Term value) {
  if (out.incidence().are_aligned(operands[0], operands[1])) return out.add(twist(out, operands, value));
  const Term off = angle_between(heading(value), pointer(out, operands));
  out.zero((numeric::kRadiansPerDegree * out.size()) * off);
}

Term measure_travel(MateWriter& out, Operands operands) {
  return out.measure(between_origins(out, operands, Offset));
}

void equate_travel(MateWriter& out, Operands operands, Term value) {
  out.add(between_origins(out, operands, Offset, value));
}

void verify_hinge(Verifier& figure, Operands operands) {
  verify_ball(figure, operands);
  expect_same_axis(figure, operands);
}

void verify_slider(Verifier& figure, Operands operands) {
  verify_sleeve(figure, operands);
  figure.expect_no_angle(turn(figure, operands));
}

void verify_sleeve(Verifier& figure, Operands operands) {
  expect_same_axis(figure, operands);
  const TermVec3 way = way_between(figure, operands);
  figure.expect_no_way(cross(way, figure.axes(operands[0]).z));
}

void verify_ball(Verifier& figure, Operands operands) { figure.expect_no_way(way_between(figure, operands)); }

void verify_weld(Verifier& figure, Operands operands) {
  verify_hinge(figure, operands);
  figure.expect_no_angle(turn(figure, operands));
}

Term turn(Verifier& figure, Operands operands) {
  const TermVec2 way = pointer(figure, operands);
  return apply(Op::Atan2, {way.y, way.x});
}

void turn_is(Verifier& figure, Operands operands, Term degrees) {
  const TermVec2 way = pointer(figure, operands);
  figure.expect_no_angle(angle_between(heading(degrees), way));
  figure.expect_no_angle(
      apply(Op::Select, {norm(way) + -kTolerance, figure.constant(0), figure.constant(90)}));
}

Term travel(Verifier& figure, Operands operands) {
  const TermVec3 way = way_between(figure, operands);
  return dot(way, figure.axes(operands[0]).z);
}

}  // namespace gcs::inline model::joint
