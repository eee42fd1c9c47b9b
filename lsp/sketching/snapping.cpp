#include "lsp/sketching/snapping.h"

#include <cmath>

#include "compiler/support/numbers.h"
#include "lsp/preview/entities.h"

namespace gcs::lsp::sketching {
namespace {

using drawing::planar;

constexpr double kReachInPixels = 8;

double across(Vec2 a, Vec2 b) { return (a.x * b.y) - (a.y * b.x); }

/// 1 or 5 times a power of ten.
double grid_for(double pixel) {
  const double power = std::pow(10, std::floor(std::log10(3 * pixel)));
  const double rest = 3 * pixel / power;
  return power * (rest <= 1.001 ? 1 : rest <= 5 ? 5 : 10);
}

}  // namespace

Snapper::Snapper(const Model& model, const Sketch& solved, double pixel)
    : model_(model),
      figure_(preview::flat_figure_of(model, solved)),
      reach_(kReachInPixels * pixel),
      grid_(grid_for(pixel)) {}

double Snapper::rounded(double length) const { return std::round(length / grid_) * grid_; }

std::string Snapper::text_of(double length) const { return text_within(length, 0.05 * grid_); }

std::optional<Vec2> Snapper::foot_on(EntityId curve, Vec2 place) const {
  const drawing::DrawnEntity& entity = drawn(curve);
  const Vec2 centre = planar(entity.at);
  if (model_.entities[curve].is(kRound)) {
    const auto turn = [&](Vec2 to) {
      const Vec2 start = planar(entity.start) - centre;
      return std::atan2(-across(start, to - centre), -dot(start, to - centre));
    };
    const bool is_drawn = entity.kind == EntityKind::Circle || turn(place) <= turn(planar(entity.end));
    return is_drawn && norm(place - centre) > 0
               ? std::optional(centre + ((entity.radius / norm(place - centre)) * (place - centre)))
               : std::nullopt;
  }
  if (!model_.entities[curve].is(kStraight)) return std::nullopt;
  const Vec2 start = planar(entity.kind == EntityKind::Segment ? entity.start : entity.at);
  const double along = dot(place - start, planar(entity.axis()));
  if (entity.kind == EntityKind::Segment && (along < 0 || along > norm(entity.end - entity.start)))
    return std::nullopt;
  return start + (along * planar(entity.axis()));
}

std::optional<std::pair<EntityId, Vec2>> Snapper::curve_ending_at(EntityId point) const {
  std::optional<std::pair<EntityId, Vec2>> found;
  for (const EntityId id : model_.entities.ids()) {
    const Entity& curve = model_.entities[id];
    if (!curve.is(kSegment | kArc) ||
        !llvm::is_contained(llvm::makeArrayRef(curve.parts).take_back(2), point))
      continue;
    if (found) return std::nullopt;
    const Vec2 radius = planar(drawn(point).at - drawn(id).at);
    const Vec2 way =
        curve.is(kArc) ? (1 / norm(radius)) * Vec2{-radius.y, radius.x} : planar(drawn(id).axis());
    found = {id, (curve.parts.back() == point ? 1.0 : -1.0) * way};
  }
  return found;
}

std::optional<std::pair<EntityId, double>> Snapper::segment_touching(Vec2 centre, double radius) const {
  for (const EntityId id : model_.entities.ids()) {
    const std::optional<Vec2> foot = model_.entities[id].is(kSegment) ? foot_on(id, centre) : std::nullopt;
    if (foot && norm(*foot - centre) > reach_ && std::abs(norm(*foot - centre) - radius) < reach_ / 2)
      return {{id, norm(*foot - centre)}};
  }
  return std::nullopt;
}

void Snapper::aim(Snap& snap, const Snap& from) const {
  const Vec2 way = snap.at - from.at;
  const auto ending = from.point ? curve_ending_at(from.point) : std::nullopt;
  const auto try_heading = [&](Heading heading, Vec2 unit) {
    // A point that is there already cannot be moved into line.
    const double slack = snap.point ? 1e-3 * reach_ : std::min(reach_, 0.2 * norm(way));
    if (snap.heading != Heading::Any || std::abs(across(unit, way)) > slack) return;
    snap.heading = heading;
    if (!snap.point) snap.at = from.at + (rounded(dot(way, unit)) * unit);
  };
  if (ending && model_.entities[ending->first].is(kArc) && dot(way, ending->second) > 0)
    try_heading(Heading::Tangent, ending->second);
  try_heading(Heading::Horizontal, {1, 0});
  try_heading(Heading::Vertical, {0, 1});
}

Snap Snapper::snap(Vec2 click, const Snap* from) const {
  Snap snap{click};
  double nearest = reach_;
  for (const EntityId id : model_.entities.ids()) {
    const Entity& entity = model_.entities[id];
    const double apart = norm(planar(drawn(id).at) - click);
    // A declared point comes after the origin, and so wins a tie with it.
    if (!entity.is(kPoint) || apart > nearest) continue;
    snap = {planar(drawn(id).at), id};
    nearest = apart + (1e-6 * reach_);
  }
  if (from != nullptr) aim(snap, *from);
  if (snap.point) return snap;
  if (snap.heading == Heading::Any) snap.at = {rounded(click.x), rounded(click.y)};
  Vec2 foot = snap.at;
  for (const EntityId id : model_.entities.ids()) {
    const std::optional<Vec2> place = foot_on(id, snap.at);
    if (!place || norm(*place - snap.at) > nearest) continue;
    // A curve that runs the same way says nothing new.
    const bool runs_along =
        snap.heading != Heading::Any && model_.entities[id].is(kStraight) &&
        std::abs(across(planar(drawn(id).axis()), snap.at - from->at)) < 0.2 * norm(snap.at - from->at);
    if (runs_along) continue;
    snap.curve = id;
    foot = *place;
    nearest = norm(*place - snap.at) + (1e-6 * reach_);
  }
  snap.at = foot;
  return snap;
}

}  // namespace gcs::lsp::sketching
