#include "compiler/completion/suggestions/worth_naming.h"

#include <llvm/ADT/MapVector.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "compiler/completion/suggestions/linkages.h"
#include "compiler/completion/suggestions/suggesters.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::completion::inline suggestions {
namespace {

using Point = Figure::Point;

/// A sine below which two directions are the same. They have been made so by now, if they are meant to be.
constexpr double kParallel = 1e-6;

class Nameables {
 public:
  explicit Nameables(const Figure& figure) : figure_(figure) {}

  void sizes();
  void outlines();
  void holes();
  void angles();
  std::vector<Nameable> take() && { return std::move(found_); }

 private:
  /// What lies farthest out in some direction: a side, an end, or a round.
  struct Extreme {
    EntityId entity;
    double reach = -INFINITY;
  };

  void add(double handicap, SimpleConstraint constraint, double length, bool is_halved = false);
  void add_angle(double handicap, SimpleConstraint constraint, double radians, double arm);
  void pitch(EntityId other, EntityId centre, double handicap);
  Extreme extreme(llvm::ArrayRef<EntityId> curves, Point way) const;
  void overall(llvm::ArrayRef<EntityId> curves, Point way, double handicap);

  const Figure& figure_;
  std::vector<Nameable> found_;
};

void Nameables::add(double handicap, SimpleConstraint constraint, double length, bool is_halved) {
  if (figure_.any_is_loose(constraint.operands) && length > 0)
    found_.push_back(
        {std::move(constraint), length, figure_.slack(length), handicap, {.length = 1}, is_halved});
}

void Nameables::add_angle(double handicap, SimpleConstraint constraint, double radians, double arm) {
  if (figure_.any_is_loose(constraint.operands))
    found_.push_back({std::move(constraint),
                      radians / numeric::kRadiansPerDegree,
                      std::min(2.0, figure_.slack(arm) / arm / numeric::kRadiansPerDegree),
                      handicap,
                      {.angle = 1}});
}

void Nameables::sizes() {
  for (const EntityId round : figure_.rounds()) {
    const bool is_arc = figure_.is(round, EntityKind::Arc);
    add(is_arc ? 0 : 0.4, {"radius", {round}}, figure_.extent(round));
    add(is_arc ? 0.4 : 0, {"diameter", {round}}, 2 * figure_.extent(round));
  }
  for (const EntityId segment : figure_.segments()) add(1, {"length", {segment}}, figure_.extent(segment));
  for (const Wall& wall : figure_.walls()) {
    if (figure_.entity(wall.first).is(kWithRadius)) {
      add(1.2,
          {.name = "radius",
           .operands = {wall.second},
           .formula = {{.measurement = "radius", .operands = {wall.first}}}},
          wall.thickness);
    } else if (std::abs((figure_.along(wall.first) / figure_.along(wall.second)).imag()) < kParallel) {
      add(1.2, {"distance", {std::min(wall.first, wall.second), std::max(wall.first, wall.second)}},
          wall.thickness);
    }
  }
}

Nameables::Extreme Nameables::extreme(llvm::ArrayRef<EntityId> curves, Point way) const {
  const auto reach_of = [&](EntityId id) { return (figure_.at(id) / way).real(); };
  Extreme best;
  double best_score = -INFINITY;
  // Where they reach as far, a side says it best, and a round worst.
  const auto consider = [&](EntityId id, double reach, double bonus) {
    const double score = reach + (bonus * 1e-7 * figure_.size());
    if (score <= best_score + (1e-9 * figure_.size())) return;
    best = {id, reach};
    best_score = score;
  };
  for (const EntityId curve : curves) {
    const Entity& entity = figure_.entity(curve);
    if (entity.is(kRound) && figure_.is_abreast(figure_.at(curve) + way, curve))
      consider(curve, reach_of(curve) + figure_.extent(curve), 0);
    if (entity.has_own_radius()) continue;
    for (const EntityId end : llvm::makeArrayRef(entity.parts).take_back(2)) consider(end, reach_of(end), 1);
    if (entity.is_edge() && std::abs((figure_.along(curve) / way).real()) < kParallel)
      consider(curve, reach_of(curve), 2);
  }
  return best;
}

void Nameables::overall(llvm::ArrayRef<EntityId> curves, Point way, double handicap) {
  const std::array ends{extreme(curves, -way), extreme(curves, way)};
  const double size = ends[0].reach + ends[1].reach;
  if (ends[0].entity == ends[1].entity) return;
  const auto* spanning = llvm::find_if(curves, [&](EntityId curve) {
    return figure_.is(curve, EntityKind::Segment) &&
           std::abs((figure_.along(curve) / way).imag()) < kParallel &&
           figure_.extent(curve) > size * (1 - kParallel);
  });
  if (spanning != curves.end()) return add(handicap, {"length", {*spanning}}, size, true);
  SimpleConstraint constraint{"distance"};
  for (const Extreme& end : ends) {
    const bool is_round = figure_.entity(end.entity).is(kRound);
    constraint.operands.push_back(is_round ? figure_.entity(end.entity).parts[0] : end.entity);
    if (is_round)
      constraint.formula.push_back({.factor = -1, .measurement = "radius", .operands = {end.entity}});
  }
  if (llvm::all_of(constraint.operands, [&](EntityId id) { return figure_.is(id, EntityKind::Point); })) {
    const Point between = (figure_.at(constraint.operands[1]) - figure_.at(constraint.operands[0])) / way;
    if (figure_.anchored()) constraint.name = way.real() != 0 ? "dx" : "dy";
    if (between.real() <= 0 || (!figure_.anchored() && std::abs(between.imag()) > 1e-2 * between.real()))
      return;
  }
  add(handicap, std::move(constraint), size, true);
}

// Of the whole figure, and of each chain of curves in it.
void Nameables::outlines() {
  DisjointSets chains(figure_.model().entities.size());
  for (const EntityId point : figure_.points()) {
    for (const EntityId curve : figure_.curves_at(point)) chains.join(point.index, curve.index);
  }
  std::vector<EntityId> all;
  llvm::MapVector<std::uint32_t, std::vector<EntityId>> by_chain;
  for (const auto* list : {&figure_.segments(), &figure_.rounds()}) {
    for (const EntityId curve : *list) {
      if (!figure_.entity(curve).construction)
        by_chain[chains.find(curve.index)].push_back(all.emplace_back(curve));
    }
  }
  const auto both_ways = [&](llvm::ArrayRef<EntityId> curves, double handicap) {
    if (curves.size() < 2) return;
    const EntityId longest = std::ranges::max(curves, {}, [&](EntityId id) {
      return figure_.is(id, EntityKind::Segment) ? figure_.extent(id) : 0;
    });
    const Point way =
        figure_.anchored() || !figure_.is(longest, EntityKind::Segment) ? 1 : figure_.along(longest);
    overall(curves, way, handicap);
    overall(curves, Point(0, 1) * way, handicap + 0.01);
  };
  both_ways(all, 0.1);
  for (const auto& [chain, curves] : by_chain) both_ways(curves, 0.3);
}

void Nameables::pitch(EntityId other, EntityId centre, double handicap) {
  const Point way = figure_.at(centre) - figure_.at(other);
  const bool is_level = std::abs(way.imag()) < figure_.slack(std::abs(way));
  if (figure_.anchored() && (is_level || std::abs(way.real()) < figure_.slack(std::abs(way)))) {
    const double along = is_level ? way.real() : way.imag();
    add(handicap, {is_level ? "dx" : "dy", {along > 0 ? other : centre, along > 0 ? centre : other}},
        std::abs(along));
  } else {
    add(handicap + 0.2, {"distance", {other, centre}}, std::abs(way));
  }
}

// Their pitch, their ring, and their margin to the nearest sides.
void Nameables::holes() {
  for (const planar::Ring& ring : planar::find_rings(figure_)) {
    if (!ring.round)
      add(0.5, {"distance", {ring.hub, ring.points[0]}},
          std::abs(figure_.at(ring.points[0]) - figure_.at(ring.hub)), true);
  }
  constexpr std::size_t kMost = 40;
  std::vector<EntityId> centres = figure_.points();
  std::erase_if(centres, [&](EntityId id) { return !figure_.round_about(id); });
  centres.resize(std::min(centres.size(), kMost));
  for (const EntityId centre : centres) {
    const double handicap = figure_.is(figure_.round_about(centre), EntityKind::Arc) ? 1.6 : 1.3;
    for (const EntityId other : centres) {
      if (other >= centre) break;
      pitch(other, centre, handicap);
    }
    for (const EntityId side : llvm::makeArrayRef(figure_.segments()).take_front(kMost)) {
      if (figure_.is_abreast(figure_.at(centre), side))
        add(handicap + 0.5, {"distance", {centre, side}},
            std::abs(figure_.relative(figure_.at(centre), side).imag()));
    }
  }
}

void Nameables::angles() {
  const auto turn = [&](EntityId from, EntityId to) {
    return std::abs(std::arg(figure_.along(to) / figure_.along(from)));
  };
  const Linkages linkages(figure_);
  for (const SimpleConstraint& drive : linkages.drives()) {
    const EntityId link = drive.operands.back();
    add_angle(0.5, drive,
              drive.operands.size() == 1 ? std::arg(figure_.along(link)) : turn(drive.operands[0], link),
              figure_.extent(link));
  }
  for (const EntityId point : figure_.points()) {
    const auto curves = figure_.curves_at(point);
    if (curves.size() != 2 ||
        !llvm::all_of(curves, [&](EntityId id) { return figure_.is(id, EntityKind::Segment); }))
      continue;
    const auto far_end = [&](EntityId side) {
      const auto& ends = figure_.entity(side).parts;
      return ends[figure_.incidence().representative(ends[0]) == point ? 1 : 0];
    };
    const EntityId from = far_end(curves[0]);
    const EntityId to = far_end(curves[1]);
    const double arm = std::min(figure_.extent(curves[0]), figure_.extent(curves[1]));
    add_angle(
        2, {"angle", {from, point, to}},
        std::abs(std::arg((figure_.at(to) - figure_.at(point)) / (figure_.at(from) - figure_.at(point)))),
        arm);
    add_angle(2.1, {"angle", {curves[0], curves[1]}}, turn(curves[0], curves[1]), arm);
  }
  for (const EntityId segment : figure_.segments()) {
    if (figure_.anchored())
      add_angle(2.2, {"direction", {segment}}, std::arg(figure_.along(segment)), figure_.extent(segment));
  }
  for (const EntityId arc : figure_.rounds()) {
    if (!figure_.is(arc, EntityKind::Arc)) continue;
    const auto& parts = figure_.entity(arc).parts;
    add_angle(2, {"angle", {arc}},
              std::numbers::pi + std::arg(-(figure_.at(parts[2]) - figure_.at(arc)) /
                                          (figure_.at(parts[1]) - figure_.at(arc))),
              figure_.extent(arc));
  }
}

}  // namespace

std::vector<Nameable> worth_naming(const Figure& figure) {
  Nameables nameables(figure);
  nameables.sizes();
  if (figure.model().space == 2) {
    nameables.outlines();
    nameables.holes();
    nameables.angles();
  }
  return std::move(nameables).take();
}

}  // namespace gcs::completion::inline suggestions
