#include "compiler/model/definitions.h"

#include "solver/numeric/closed_forms.h"

namespace gcs::inline model {

Term magnitude(const TermVec3& vector) {
  Term length;
  bool is_signed = false;
  for (const Term part : {vector.x, vector.y, vector.z}) {
    if (part.is(0)) continue;
    is_signed = !length;
    length = length ? hypot(length, part) : part;
  }
  return !length ? vector.x : is_signed ? apply(Op::Abs, {length}) : length;
}

namespace definition {
namespace {

/// Below this sine, the distance between two lines in space is that between parallel ones.
constexpr double kParallel = 1e-4;

Term absolute(Term term) { return apply(Op::Abs, {term}); }
Term atan2(Term y, Term x) { return apply(Op::Atan2, {y, x}); }

TermVec3 unit_axis(Verifier& figure, EntityId id) {
  const TermVec3 axis = figure.axis(id);
  return figure.is(id, kSegment) ? axis / magnitude(axis) : axis;
}

/// A vector as long as the way from a point to a point, a centre, a line, an axis or a plane.
TermVec3 offset(Verifier& figure, const TermVec3& point, EntityId to) {
  const TermVec3 way = point - figure.at(to);
  if (figure.is(to, kPlane)) return {dot(way, figure.axis(to)), figure.constant(0), figure.constant(0)};
  return figure.is(to, kStraight | kCylinder) ? cross(unit_axis(figure, to), way) : way;
}

void expect_along(Verifier& figure, const TermVec3& u, const TermVec3& v) {
  figure.expect_no_angle(atan2(magnitude(cross(u, v)), absolute(dot(u, v))));
}

void expect_square(Verifier& figure, const TermVec3& u, const TermVec3& v) {
  figure.expect_no_angle(atan2(dot(u, v), magnitude(cross(u, v))));
}

/// A plane has its normal for an axis, so with a line it is the other way round.
bool are_alike(Verifier& figure, Operands operands) {
  return figure.is(operands[0], kPlane) == figure.is(operands[1], kPlane);
}

/// From an entity to a round one: 0 where they touch, and negative where they cross.
Term gap(Verifier& figure, EntityId from, EntityId round) {
  if (figure.is(from, kPoint))
    return magnitude(offset(figure, figure.at(from), round)) - figure.radius(round);
  const Term apart = magnitude(offset(figure, figure.at(round), from));
  if (!figure.is(from, kWithRadius)) return apart - figure.radius(round);
  return apply(Op::Max, {apart - (figure.radius(from) + figure.radius(round)),
                         absolute(figure.radius(from) - figure.radius(round)) - apart});
}

TermVec3 middle(Verifier& figure, EntityId a, EntityId b) {
  return figure.constant(0.5) * (figure.at(a) + figure.at(b));
}

TermVec2 way_between(Verifier& figure, EntityId from, EntityId to) {
  const TermVec3 way = figure.at(to) - figure.at(from);
  return {way.x, way.y};
}

void expect_images(Verifier& figure, EntityId a, EntityId b, EntityId mirror) {
  figure.expect_no_way(offset(figure, middle(figure, a, b), mirror));
  if (figure.is(mirror, kPoint)) return;
  const TermVec3 chord = figure.at(b) - figure.at(a);
  const TermVec3 axis = unit_axis(figure, mirror);
  figure.is(mirror, kPlane) ? figure.expect_no_way(cross(chord, axis))
                            : figure.expect_no_length(dot(chord, axis));
}

void expect_level(Verifier& figure, Operands operands, std::size_t across) {
  if (operands.size() == 2)
    return figure.expect_no_length(figure.at(operands[1])[across] - figure.at(operands[0])[across]);
  const TermVec3 axis = figure.axis(operands[0]);
  figure.expect_no_angle(atan2(axis[across], absolute(axis[1 - across])));
}

// An arc whose ends meet could as well be a whole turn as none.
Term sweep(Verifier& figure, EntityId arc) {
  figure.expect_apart(figure.entity(arc).parts[1], figure.entity(arc).parts[2]);
  const TermVec3 start = figure.at(figure.entity(arc).parts[1]) - figure.at(arc);
  const TermVec3 end = figure.at(figure.entity(arc).parts[2]) - figure.at(arc);
  return atan2(-cross(start, end).z, -dot(start, end)) + 180;
}

}  // namespace

void fix(Verifier& figure, Operands operands) {
  for (const EntityId& part : figure.entity(operands[0]).parts) fix(figure, {&part, 1});
  figure.expect_as_sketched(operands[0]);
}

void incident(Verifier& figure, Operands operands) {
  const bool is_point = figure.is(operands[0], kPoint);
  if (is_point && figure.is(operands[1], kWithRadius))
    return figure.expect_no_length(gap(figure, operands[0], operands[1]));
  if (figure.is(operands[0], kStraight | kPlane | kCylinder)) parallel(figure, operands);
  figure.expect_no_way(offset(figure, figure.at(operands[0]), operands[1]));
}

void horizontal(Verifier& figure, Operands operands) { expect_level(figure, operands, 1); }
void vertical(Verifier& figure, Operands operands) { expect_level(figure, operands, 0); }

void parallel(Verifier& figure, Operands operands) {
  const TermVec3 first = figure.axis(operands[0]);
  (are_alike(figure, operands) ? expect_along : expect_square)(figure, first, figure.axis(operands[1]));
}

void perpendicular(Verifier& figure, Operands operands) {
  const TermVec3 first = figure.axis(operands[0]);
  (are_alike(figure, operands) ? expect_square : expect_along)(figure, first, figure.axis(operands[1]));
}

void tangent(Verifier& figure, Operands operands) {
  if (figure.is(operands[1], kCylinder)) parallel(figure, operands);
  figure.expect_no_length(gap(figure, operands[0], operands[1]));
}

void equal(Verifier& figure, Operands operands) {
  const auto size = figure.is(operands[0], kSegment) ? length : radius;
  const Term first = size(figure, operands.first(1));
  figure.expect_no_length(first - size(figure, operands.last(1)));
}

void midpoint(Verifier& figure, Operands operands) {
  if (const Entity& arc = figure.entity(operands[1]); arc.is(kArc)) {
    const TermVec2 outward =
        rotate(way_between(figure, arc.parts[0], arc.parts[1]), heading(0.5 * sweep(figure, operands[1])));
    return figure.expect_no_length(norm(way_between(figure, arc.parts[0], operands[0]) - outward));
  }
  const Operands ends =
      operands.size() == 3 ? operands.subspan(1) : Operands(figure.entity(operands[1]).parts);
  figure.expect_no_way(figure.at(operands[0]) - middle(figure, ends[0], ends[1]));
}

void symmetric(Verifier& figure, Operands operands) {
  for (Operands pair = mirrored_points(operands); !pair.empty(); pair = pair.subspan(2))
    expect_images(figure, pair[0], pair[1], operands[2]);
  if (figure.is(operands[0], kCircle)) equal(figure, operands.first(2));
}

void fillet(Verifier& figure, Operands operands) {
  const auto& arc = figure.entity(operands[0]).parts;
  const TermVec2 first = way_between(figure, operands[1], operands[2]);
  const TermVec2 second = way_between(figure, operands[1], operands[3]);
  for (const std::size_t end : {1, 2}) {
    const Term is_first = end == 1 ? cross(second, first) : cross(first, second);
    const TermVec2 side{apply(Op::Select, {is_first, first.x, second.x}),
                        apply(Op::Select, {is_first, first.y, second.y})};
    const TermVec2 way = way_between(figure, operands[1], arc[end]);
    figure.expect_no_length(norm(way - (norm(way) / norm(side)) * side));
    figure.expect_no_angle(angle_between(side, way_between(figure, arc[0], arc[end])) +
                           (end == 1 ? -90 : 90));
  }
}

void chamfer(Verifier& figure, Operands operands) {
  const auto& ends = figure.entity(operands[0]).parts;
  const Term size = norm(way_between(figure, operands[1], ends[0]));
  for (const std::size_t end : {0, 1}) {
    const TermVec2 side = way_between(figure, operands[1], operands[2 + end]);
    figure.expect_no_length(norm(way_between(figure, operands[1], ends[end]) - (size / norm(side)) * side));
  }
}

Term distance(Verifier& figure, Operands operands) {
  const EntityId a = operands[0];
  const EntityId b = operands[1];
  if (figure.is(b, kRound)) {
    const Term between = gap(figure, a, b);
    return figure.is(a, kRound) ? apply(Op::Max, {between, figure.constant(0)}) : absolute(between);
  }
  const Term direct = magnitude(offset(figure, figure.at(a), b));
  if (figure.is(a, kPoint)) return direct;
  if (figure.model().space == 2 || figure.is(b, kPlane)) {
    parallel(figure, operands);
    return direct;
  }
  const TermVec3 first = unit_axis(figure, a);
  const TermVec3 normal = cross(first, unit_axis(figure, b));
  const Term sine = magnitude(normal);
  const Term skew = absolute(dot(figure.at(a) - figure.at(b), normal)) / sine;
  return apply(Op::Select, {sine + -kParallel, skew, direct});
}

Term length(Verifier& figure, Operands operands) {
  if (figure.is(operands[0], kSegment)) return magnitude(figure.axis(operands[0]));
  return (numeric::kRadiansPerDegree * sweep(figure, operands[0])) * figure.radius(operands[0]);
}

Term radius(Verifier& figure, Operands operands) { return figure.radius(operands[0]); }
Term diameter(Verifier& figure, Operands operands) { return 2 * figure.radius(operands[0]); }

Term angle(Verifier& figure, Operands operands) {
  if (operands.size() == 1) return sweep(figure, operands[0]);
  const auto arm = [&](EntityId end) {
    if (operands.size() == 2) return figure.axis(end);
    figure.expect_apart(operands[1], end);
    return figure.at(end) - figure.at(operands[1]);
  };
  const TermVec3 u = arm(operands.front());
  const TermVec3 v = arm(operands.back());
  const Term sine = magnitude(cross(u, v));
  return are_alike(figure, operands) ? atan2(sine, dot(u, v)) : atan2(absolute(dot(u, v)), sine);
}

Term direction(Verifier& figure, Operands operands) {
  const TermVec3 axis = figure.axis(operands[0]);
  return atan2(axis.y, axis.x);
}

void angle_is(Verifier& figure, Operands operands, Term degrees) {
  // In the plane it may be measured either way round, and past a half turn.
  if (figure.model().space == 2 && operands.size() > 1) {
    const TermVec2 way = heading(degrees);
    degrees = atan2(absolute(way.y), way.x);
  }
  figure.expect_no_angle(angle(figure, operands) - degrees);
}

void direction_is(Verifier& figure, Operands operands, Term degrees) {
  const TermVec3 axis = figure.axis(operands[0]);
  figure.expect_no_angle(angle_between(heading(degrees), TermVec2{axis.x, axis.y}));
}

}  // namespace definition
}  // namespace gcs::inline model
