#include "compiler/model/contact.h"

#include <cmath>
#include <optional>

namespace gcs::inline model::contact {
namespace {

/// Two rays that are parallel, or at a right angle, where two curves touch at `point`.
struct Touch {
  Ray first;
  Ray second;
  double degrees;
};

std::optional<Touch> touch_at_shared_point(EquationWriter& out, EntityId curve, EntityId round) {
  std::optional<Touch> best;
  double least = HUGE_VAL;
  for (const EntityId point : out.incidence().shared_points(curve, round)) {
    const Ray spoke = out.ray(out.center(round), point);
    const Touch touch = out.is_round(curve) ? Touch{out.ray(out.center(curve), point), spoke, 0}
                                            : Touch{out.ray(curve), spoke, 90};
    const double turn = out.turn(touch.first, touch.second, 0).value();
    const double off = std::abs(std::remainder(turn - touch.degrees, 180));
    if (!best || off < least) {
      best = touch;
      least = off;
    }
  }
  return best;
}

}  // namespace

void note_coincident(Incidence& incidence, Operands operands) {
  incidence.join(operands[0], operands[1]);
  incidence.align(operands[0], operands[1]);
}

void write_coincident(EquationWriter& out, Operands operands) {
  if (out.is(operands[0], EntityKind::Point)) {
    out.same_point(operands[0], operands[1]);
    return;
  }
  out.same_turn(out.ray(operands[0]), out.ray(operands[1]), out.constant(0), Sense::Either);
  out.zero(out.offset(out.anchor(operands[0]), operands[1]));
}

void note_on(Incidence& incidence, Operands operands) { incidence.put_on(operands[0], operands[1]); }

void write_on(EquationWriter& out, Operands operands) {
  const EntityId point = operands[0];
  const EntityId curve = operands[1];
  out.zero(out.is_round(curve) ? out.distance(out.center(curve), point) - out.radius(curve)
                               : out.offset(out.position(point), curve));
}

// At a shared point, "the centre is one radius from the line" would be a double root.
void write_tangent(EquationWriter& out, Operands operands) {
  const EntityId curve = operands[0];
  const EntityId round = operands[1];
  if (const std::optional<Touch> touch = touch_at_shared_point(out, curve, round)) {
    out.same_turn(touch->first, touch->second, out.constant(touch->degrees), Sense::Either);
  } else if (out.is_round(curve)) {
    out.zero(signed_gap(out, curve, round));
  } else {
    out.zero(out.signed_as_sketched(out.offset(out.position(out.center(round)), curve)) - out.radius(round));
  }
}

void require_zero_distance(StatementWriter& out, Operands operands, Term value) {
  out.require(CheckKind::Agrees, value,
              "the distance between " + out.entity(operands[0]).name + " and " +
                  out.entity(operands[1]).name + ", compiled as 0,");
}

Term signed_gap(StatementWriter& out, EntityId a, EntityId b) {
  const Term apart = out.distance(out.center(a), out.center(b));
  const Term outside = apart - out.radius(a) - out.radius(b);
  const Term inside = out.signed_as_sketched(out.radius(a) - out.radius(b)) - apart;
  return out.choose(outside.value() >= inside.value()) ? outside : inside;
}

void require_arms(StatementWriter& out, Operands operands) {
  if (operands.size() < 3 || out.measuring()) return;
  for (const EntityId end : {operands[0], operands[2]}) {
    out.require(CheckKind::Positive, out.distance(operands[1], end),
                "the arm from " + out.entity(operands[1]).name + " to " + out.entity(end).name);
  }
}

}  // namespace gcs::inline model::contact
