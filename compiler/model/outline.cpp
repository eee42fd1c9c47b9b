#include "compiler/model/outline.h"

#include <llvm/ADT/STLExtras.h>

#include <numbers>

#include "solver/numeric/closed_forms.h"

namespace gcs::inline model::outline {
namespace {

using numeric::kRadiansPerDegree;

Term least(Term a, Term b) { return a ? apply(Op::Min, {a, b}) : b; }
Term greatest(Term a, Term b) { return apply(Op::Max, {a, b}); }
Term at_least(Term a, double b) { return greatest(a, a.formulas().constant(b)); }
Term absolute(Term a) { return apply(Op::Abs, {a}); }
Term if_positive(Term test, Term yes, Term no) { return apply(Op::Select, {test, yes, no}); }
TermVec2 left_of(TermVec2 way) { return {-way.y, way.x}; }
/// Keeps a way that vanishes from leaving no value.
Term divisor(Term length) { return at_least(length, 1e-150); }

/// In radians, from 0 to a whole turn.
Term sweep_of(const Figure& figure, const Entity& arc) {
  const TermVec2 center = figure.at(arc.parts[0]);
  return kRadiansPerDegree *
         (angle_between(figure.at(arc.parts[1]) - center, center - figure.at(arc.parts[2])) + 180);
}

Term length_of(const Figure& figure, EntityId edge) {
  const Entity& own = figure.entity(edge);
  return own.is(kArc) ? figure.radius(edge) * sweep_of(figure, own)
                      : figure.distance(own.parts[0], own.parts[1]);
}

bool is_cut(const Figure& figure, EntityId point, EntityId next) {
  return !llvm::is_contained(figure.entity(next).parts, point);
}

EntityId other_end(const Entity& edge, EntityId end) {
  return edge.parts.back() == end ? start_of(edge) : edge.parts.back();
}

/// The area between a corner and what cuts it off.
Term area_cut_off(const Figure& figure, EntityId corner, EntityId cut) {
  const Entity& own = figure.entity(cut);
  if (!own.is(kArc)) {
    const TermVec2 at = figure.at(corner);
    return 0.5 * absolute(cross(figure.at(own.parts[0]) - at, figure.at(own.parts[1]) - at));
  }
  const Term radius = figure.radius(cut);
  return radius * (figure.distance(corner, own.parts[1]) - (0.5 * length_of(figure, cut)));
}

/// A point, a stretch of a line, or an arc.
struct Curve {
  TermVec2 start;
  TermVec2 end;     ///< None for a point.
  TermVec2 center;  ///< Only for an arc.
  Term radius;

  bool is_point() const { return !end.x; }
  bool is_arc() const { return static_cast<bool>(center.x); }
  /// For a point of its whole line or circle: positive if it lies on the curve itself.
  Term holds(TermVec2 point) const {
    return is_arc() ? cross(point - start, end - start) : dot(point - start, end - point);
  }
};

/// A circle is its centre.
Curve curve_of(const Figure& figure, EntityId id, Operands cuts) {
  const Entity& entity = figure.entity(id);
  if (!entity.is(kSegment | kArc)) return {figure.at(entity.is(kPoint) ? id : entity.parts[0])};
  if (entity.is(kArc))
    return {figure.at(entity.parts[1]), figure.at(entity.parts[2]), figure.at(entity.parts[0]),
            figure.radius(id)};
  Curve curve{figure.at(entity.parts[0]), figure.at(entity.parts[1])};
  const TermVec2 way = curve.end - curve.start;
  for (; !cuts.empty(); cuts = cuts.subspan(3)) {
    if (cuts[0] != id) continue;
    const TermVec2 step = (figure.distance(cuts[1], start_of(figure.entity(cuts[2]))) / norm(way)) * way;
    if (cuts[1] == entity.parts[0]) {
      curve.start = curve.start + step;
    } else {
      curve.end = curve.end - step;
    }
  }
  return curve;
}

Term distance_to(const Curve& curve, TermVec2 point) {
  if (curve.is_point()) return norm(point - curve.start);
  const Term to_ends = least(norm(point - curve.start), norm(point - curve.end));
  if (curve.is_arc()) {
    const Term apart = norm(point - curve.center);
    const TermVec2 foot = curve.center + (curve.radius / divisor(apart)) * (point - curve.center);
    return if_positive(curve.holds(foot), absolute(apart - curve.radius), to_ends);
  }
  const TermVec2 way = curve.end - curve.start;
  const Term inside = least(dot(point - curve.start, way), dot(curve.end - point, way));
  return if_positive(inside, absolute(cross(way, point - curve.start)) / divisor(norm(way)), to_ends);
}

/// Positive if the two cross. If either is an arc, `b` is one. `across` is the unit vector along their common
/// normal through its centre.
Term crossing(const Curve& a, const Curve& b, TermVec2 across) {
  if (!b.is_arc()) {
    const auto parts = [](const Curve& line, const Curve& other) {
      const TermVec2 way = line.end - line.start;
      return -(cross(way, other.start - line.start) * cross(way, other.end - line.start));
    };
    return least(parts(a, b), parts(b, a));
  }
  // Their whole line or circles meet on a chord of b's that lies this far along `across`.
  Term chord = dot(across, a.start - b.center);
  if (a.is_arc()) {
    const Term apart = norm(a.center - b.center);
    chord = 0.5 * (apart + (((b.radius * b.radius) - (a.radius * a.radius)) / at_least(apart, 1e-100)));
  }
  const Term room = b.radius - absolute(chord);
  const TermVec2 half = apply(Op::Sqrt, {at_least(room * (b.radius + absolute(chord)), 0)}) * left_of(across);
  const TermVec2 middle = b.center + chord * across;
  const auto on_both = [&](TermVec2 point) { return least(a.holds(point), b.holds(point)); };
  return least(room, greatest(on_both(middle + half), on_both(middle - half)));
}

// The nearest points are ends, or else lie on the common normal.
Term gap_between(const Curve& a, const Curve& b) {
  if (a.is_point() || b.is_point()) return a.is_point() ? distance_to(b, a.start) : distance_to(a, b.start);
  if (a.is_arc() && !b.is_arc()) return gap_between(b, a);  // NOLINT(readability-suspicious-call-argument)
  Term gap = least(least(distance_to(b, a.start), distance_to(b, a.end)),
                   least(distance_to(a, b.start), distance_to(a, b.end)));
  TermVec2 across;
  if (b.is_arc()) {
    across = a.is_arc() ? a.center - b.center : left_of(a.end - a.start);
    across = across / divisor(norm(across));
    for (const TermVec2 point : {b.center + b.radius * across, b.center - b.radius * across}) {
      const Term counts = least(b.holds(point), dot(across, across) + -0.5);
      gap = if_positive(counts, least(gap, distance_to(a, point)), gap);
    }
  }
  return if_positive(crossing(a, b, across), -gap, gap);
}

/// Of a point on a segment's line, from the lengths alone, so that it serves in space too.
Term inset_on_segment(StatementWriter& out, Operands operands) {
  const auto& ends = out.entity(operands[1]).parts;
  const Term length = out.distance(ends[0], ends[1]);
  Term inset;
  for (std::size_t i = 0; i < 2; ++i) {
    const Term near = out.distance(ends[i], operands[0]);
    const Term far = out.distance(ends[1 - i], operands[0]);
    Term along = 0.5 * (length + ((near - far) * (near + far) / length));
    for (Operands cuts = operands.subspan(2); !cuts.empty(); cuts = cuts.subspan(3)) {
      if (cuts[1] == ends[i]) along = along - out.distance(ends[i], start_of(out.entity(cuts[2])));
    }
    inset = least(inset, along);
  }
  return inset;
}

}  // namespace

TermVec2 Figure::at(EntityId point) const {
  if (writer_ != nullptr) return writer_->position(point);
  const TermVec3 place = verifier_->at(point);
  return {place.x, place.y};
}

// The shoelace formula about the first point, with each arc's segment of its circle.
Term area(const Figure& figure, Operands operands) {
  if (operands.size() == 1)
    return std::numbers::pi * (figure.radius(operands[0]) * figure.radius(operands[0]));
  const TermVec2 first = figure.at(operands[0]);
  Term sum = first.x.formulas().constant(0);
  const auto way_along = [&](std::size_t pair) {
    const EntityId from = operands[pair % operands.size()];
    return figure.at(other_end(figure.entity(operands[(pair + 1) % operands.size()]), from)) -
           figure.at(from);
  };
  for (std::size_t i = 0; i < operands.size(); i += 2) {
    const EntityId point = operands[i];
    const Entity& next = figure.entity(operands[i + 1]);
    if (is_cut(figure, point, operands[i + 1])) {
      const Term corner = area_cut_off(figure, point, operands[i + 1]);
      sum = sum + if_positive(cross(way_along(i + operands.size() - 2), way_along(i + 2)), -corner, corner);
      continue;
    }
    sum = sum + (0.5 * cross(figure.at(point) - first, way_along(i)));
    if (!next.is(kArc)) continue;
    const Term radius = figure.radius(operands[i + 1]);
    const TermVec2 center = figure.at(next.parts[0]);
    const Term bulge = (radius * radius * sweep_of(figure, next)) -
                       cross(figure.at(next.parts[1]) - center, figure.at(next.parts[2]) - center);
    sum = sum + ((point == next.parts[1] ? 0.5 : -0.5) * bulge);
  }
  return absolute(sum);
}

Term perimeter(const Figure& figure, Operands operands) {
  if (operands.size() == 1) return (2 * std::numbers::pi) * figure.radius(operands[0]);
  Term sum = length_of(figure, operands[1]);
  for (std::size_t i = 2; i < operands.size(); i += 2) {
    sum = sum + length_of(figure, operands[i + 1]);
    if (is_cut(figure, operands[i], operands[i + 1]))
      sum = sum - (2 * figure.distance(operands[i], start_of(figure.entity(operands[i + 1]))));
  }
  return sum;
}

Term clearance(const Figure& figure, Operands operands) {
  const Operands cuts = operands.subspan(2);
  Term gap = gap_between(curve_of(figure, operands[0], cuts), curve_of(figure, operands[1], cuts));
  for (const EntityId id : operands.first(2)) {
    if (figure.entity(id).kind == EntityKind::Circle) gap = gap - figure.radius(id);
  }
  return gap;
}

// Angles are taken from the middle of the arc, so that they wrap round opposite to it.
Term inset(EquationWriter& out, Operands operands) {
  const Entity& curve = out.entity(operands[1]);
  if (!curve.is(kArc)) return inset_on_segment(out, operands);
  const TermVec2 middle = left_of(out.position(curve.parts[1]) - out.position(curve.parts[2]));
  const auto off = [&](EntityId point) {
    return absolute(angle_between(middle, out.position(point) - out.position(curve.parts[0])));
  };
  return (kRadiansPerDegree * out.radius(operands[1])) * (off(curve.parts[1]) - off(operands[0]));
}

Term inset_in_space(MateWriter& out, Operands operands) { return inset_on_segment(out, operands); }

}  // namespace gcs::inline model::outline
