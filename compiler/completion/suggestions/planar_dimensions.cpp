// The measurements by which a solved figure in the plane could be held.
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/completion/suggestions/suggesters.h"

namespace gcs::completion::inline suggestions::planar {
namespace {

using Point = Figure::Point;

/// An angle whose sine is below this says that things are parallel, and is no dimension.
constexpr double kFlat = 1e-3;

class Dimensions {
 public:
  explicit Dimensions(Offers& offers)
      : offers_(offers),
        figure_(offers.figure()),
        by_axes_(figure_.anchored() && figure_.habit("dx") + figure_.habit("dy") > figure_.habit("length")) {}

  void radii();
  void lengths();
  void thin_walls();
  void corners_at(EntityId point);
  void neighbours_of(EntityId point);
  void free_lines();
  void places_in_world();
  void places_by_frame();
  void places_by_base();

 private:
  void offer(Kind kind, double cost, std::string_view name, std::initializer_list<EntityId> operands) {
    offers_.add(kind, cost, {name, operands});
  }
  /// `dx` or `dy`, with the points in the order that makes it positive; or that they are level.
  void offer_along(Kind kind, double cost, bool upward, EntityId a, EntityId b);
  void offer_angle(Kind kind, double cost, EntityId from, EntityId corner, EntityId to);
  double apart(EntityId a, EntityId b) const {
    return std::abs(figure_.at(a) - figure_.at(b)) / figure_.size();
  }

  Offers& offers_;
  const Figure& figure_;
  bool by_axes_;
  llvm::DenseSet<std::pair<std::uint32_t, std::uint32_t>> paired_;
};

void Dimensions::offer_along(Kind kind, double cost, bool upward, EntityId a, EntityId b) {
  const Point way = figure_.at(b) - figure_.at(a);
  const double along = upward ? way.imag() : way.real();
  const double slack =
      std::max(std::min({0.01 * std::abs(way), 0.002 * figure_.size(), figure_.precision().noise()}),
               0.3 * figure_.precision().grain());
  if (std::abs(along) <= (figure_.is_crowded() ? 1e-9 * std::abs(way) : slack)) {
    offer(kind, cost - 1, upward ? "horizontal" : "vertical", {a, b});
  } else {
    offer(kind, cost, upward ? "dy" : "dx", {along > 0 ? a : b, along > 0 ? b : a});
  }
}

void Dimensions::offer_angle(Kind kind, double cost, EntityId from, EntityId corner, EntityId to) {
  if (from != to && std::min(apart(from, corner), apart(to, corner)) > 1e-6)
    offer(kind, cost, "angle", {from, corner, to});
}

void Dimensions::radii() {
  for (const EntityId round : figure_.rounds()) {
    const bool whole = figure_.entity(round).kind == EntityKind::Circle;
    offer(Kind::Radius, figure_.entity(round).construction ? 1 : 0, figure_.size_name(round), {round});
    if (!whole) offer(Kind::Angle, 2, "angle", {round});
  }
}

void Dimensions::lengths() {
  for (const EntityId line : figure_.lines()) {
    const Entity& entity = figure_.entity(line);
    if (entity.built_in()) continue;
    const Point along = figure_.along(line);
    if (figure_.anchored() && std::min(std::abs(along.real()), std::abs(along.imag())) > kFlat)
      offer(Kind::Angle, 1, "direction", {line});
    if (entity.kind != EntityKind::Segment) continue;
    const double cost = (entity.construction ? 2 : 0) - (figure_.extent(line) / figure_.size());
    if (by_axes_ && std::min(std::abs(along.real()), std::abs(along.imag())) <= kFlat) {
      offer_along(Kind::Length, cost, std::abs(along.real()) <= kFlat, entity.parts[0], entity.parts[1]);
    } else {
      offer(Kind::Length, cost + (by_axes_ ? 1 : 0), "length", {line});
    }
  }
}

// Left to follow from other lengths, a wall would vanish or double as they change.
void Dimensions::thin_walls() {
  for (const auto& [first, second, thickness, length] : figure_.walls()) {
    if (!figure_.is(first, EntityKind::Segment) || thickness > 0.25 * length ||
        std::abs((figure_.along(first) / figure_.along(second)).imag()) > 1e-9)
      continue;
    EntityId cap;
    for (const EntityId end : figure_.entity(first).parts) {
      for (const EntityId other : figure_.entity(second).parts) {
        const EntityId edge = figure_.edge_between(end, other);
        if (edge && figure_.is(edge, EntityKind::Segment) && figure_.extent(edge) < (1 + 1e-9) * thickness)
          cap = edge;
      }
    }
    const double cost = (thickness / figure_.size()) - 2;
    cap ? offer(Kind::Length, cost, "length", {cap})
        : offer(Kind::Length, cost, "distance", {std::min(first, second), std::max(first, second)});
  }
}

void Dimensions::corners_at(EntityId point) {
  const auto curves = figure_.curves_at(point).take_front(6);
  const auto is_straight = [&](EntityId id) { return figure_.entity(id).kind != EntityKind::Arc; };
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (const EntityId other : curves.take_front(i)) {
      if (is_straight(other) && is_straight(curves[i])) offer(Kind::Angle, 0, "angle", {other, curves[i]});
    }
  }
}

void Dimensions::neighbours_of(EntityId point) {
  const auto neighbours = figure_.neighbours(point);
  for (const EntityId other : neighbours) {
    if (apart(point, other) < 1e-6 || figure_.entity(other).built_in() || figure_.entity(point).built_in())
      continue;
    if (!paired_.insert({std::min(point, other).index, std::max(point, other).index}).second) continue;
    const double cost = apart(point, other);
    if (figure_.anchored()) {
      for (const bool upward : {false, true}) offer_along(Kind::Neighbour, cost, upward, other, point);
    } else {
      offer(Kind::Neighbour, cost, "distance", {std::min(point, other), std::max(point, other)});
    }
  }
  // Distances cannot hold a point that is in line with its neighbours.
  for (const EntityId corner : neighbours.take_front(figure_.anchored() ? 0 : 2)) {
    for (const EntityId from : figure_.neighbours(corner).take_front(2))
      offer_angle(Kind::Place, 0, from, corner, point);
  }
}

void Dimensions::free_lines() {
  constexpr std::size_t kMost = 8;
  const auto few = [](llvm::ArrayRef<EntityId> list) { return list.take_front(kMost); };
  for (const EntityId line : figure_.lines()) {
    if (!figure_.entity(line).has_own_pose() || figure_.entity(line).built_in()) continue;
    for (const EntityId point : few(figure_.points())) {
      const double offset = ((figure_.at(point) - figure_.at(line)) / figure_.along(line)).imag();
      offer(Kind::Neighbour, std::abs(offset) / figure_.size(), "distance", {point, line});
    }
    for (const EntityId other : few(figure_.lines())) {
      if (other == line || figure_.entity(other).built_in()) continue;
      const bool parallel = std::abs((figure_.along(line) / figure_.along(other)).imag()) < 1e-9;
      offer(parallel ? Kind::Neighbour : Kind::Angle, 0, parallel ? "distance" : "angle",
            {std::min(other, line), std::max(other, line)});
    }
    if (figure_.anchored()) offer(Kind::Place, 0, "direction", {line});
  }
}

void Dimensions::places_in_world() {
  const bool from_origin =
      figure_.habit("dx") + figure_.habit("dy") > figure_.habit("x") + figure_.habit("y");
  const EntityId origin = figure_.points()[0];
  for (const EntityId point : figure_.points()) {
    const bool is_near = llvm::is_contained(figure_.neighbours(point), origin);
    for (const bool upward : {false, true}) {
      const auto offer_as = [&](Kind kind) {
        const double cost = 0.5 * apart(origin, point);
        from_origin ? offer(kind, cost, upward ? "dy" : "dx", {origin, point})
                    : offer(kind, cost, upward ? "y" : "x", {point});
      };
      if (is_near) offer_as(Kind::Neighbour);
      offer_as(Kind::Place);
    }
  }
  // A body is held by its members, if it has enough to show how it is turned.
  Store<EntityId, int> members(figure_.model().entities.size());
  for (const Entity& entity : figure_.model().entities) {
    if (entity.body) members[entity.body] += entity.kind == EntityKind::Circle ? 0 : 1;
  }
  for (const EntityId id : members.ids()) {
    if (figure_.entity(id).kind == EntityKind::Body && members[id] < 2) offer(Kind::Needed, 0, "fix", {id});
  }
}

// The distances from two sides are a floating figure's x and y.
void Dimensions::places_by_frame() {
  for (const EntityId side : find_frame(figure_)) {
    for (const EntityId point : figure_.points()) {
      const double offset = std::abs(figure_.relative(figure_.at(point), side).imag()) / figure_.size();
      if (!figure_.is_end(point, side))
        offer(Kind::Neighbour, offset - 1, offset < 1e-9 ? "on" : "distance", {point, side});
    }
  }
}

// Polar coordinates about two points that are held hold any other.
void Dimensions::places_by_base() {
  const auto& points = figure_.points();
  if (points.empty()) return;
  const EntityId pole = std::ranges::min(points, {}, [&](EntityId id) { return figure_.is_loose(id); });
  const auto steadiness = [&](EntityId id) {
    return std::pair(apart(pole, id) > 1e-6 && figure_.is_steady(id), apart(pole, id));
  };
  const EntityId mark = std::ranges::max(points, {}, steadiness);
  for (const EntityId point : points) {
    if (apart(pole, point) > 1e-6) offer(Kind::Place, 1, "distance", {pole, point});
    offer_angle(Kind::Place, 2, mark, pole, point);
  }
}

}  // namespace

void suggest_dimensions(Offers& offers) {
  const Figure& figure = offers.figure();
  Dimensions dimensions(offers);
  dimensions.radii();
  dimensions.lengths();
  dimensions.thin_walls();
  for (const EntityId point : figure.points()) {
    dimensions.corners_at(point);
    dimensions.neighbours_of(point);
  }
  dimensions.free_lines();
  dimensions.places_by_frame();
  figure.anchored() ? dimensions.places_in_world() : dimensions.places_by_base();
}

void suggest_between(Offers& offers, EntityId a, EntityId b) {
  constexpr std::size_t kMostMembers = 3;
  const Figure& figure = offers.figure();
  const auto is_point = [&](EntityId id) { return figure.is(id, EntityKind::Point); };
  const auto few = [&](EntityId id) {
    std::vector<EntityId> features = figure.features_of(id);
    features.resize(std::min(features.size(), kMostMembers));
    return features;
  };
  for (const EntityId own : few(a)) {
    if (!b && is_point(own)) {
      for (const std::string_view axis : {"x", "y"}) offers.add(Kind::Place, 0, {axis, {own}});
    } else if (!b) {
      offers.add(Kind::Angle, 0, {"direction", {own}});
      offers.add(Kind::Last, 0, {"distance", {figure.points()[0], own}});
    }
    for (const EntityId other : b ? few(b) : std::vector<EntityId>()) {
      const EntityId edge = is_point(own) && is_point(other) ? figure.edge_between(own, other) : EntityId();
      if (edge && figure.is(edge, EntityKind::Segment)) {
        offers.add(Kind::Length, 0, {"length", {edge}});
      } else if (is_point(own) || is_point(other)) {
        offers.add(Kind::Neighbour, 0, {"distance", {own, other}});
      } else {
        offers.add(Kind::Angle, 0, {"angle", {own, other}});
      }
    }
  }
}

}  // namespace gcs::completion::inline suggestions::planar
