// What a figure in the plane nearly shows of symmetry, even spacing and equal sizes.
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "compiler/completion/suggestions/neighbours.h"
#include "compiler/completion/suggestions/suggesters.h"

namespace gcs::completion::inline suggestions::planar {
namespace {

using Point = Figure::Point;

constexpr double kFullTurn = 2 * std::numbers::pi;

/// Visits each run of items whose values are within their slacks of each other, in the order given.
template <class Item>
void for_each_run(std::vector<Item> items, auto value_of, auto slack_of, auto visit) {
  std::vector<std::size_t> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  const auto values = mapped(items, value_of);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return values[i]; });
  for (auto first = order.begin(); first != order.end();) {
    double slack = slack_of(items[*first]);
    const auto end = std::find_if(first + 1, order.end(), [&](std::size_t i) {
      slack = std::min(slack, slack_of(items[i]));
      return !(values[i] - values[*first] <= slack);
    });
    std::sort(first, end);
    if (end - first > 1) visit(mapped(std::span(first, end), [&](std::size_t i) { return items[i]; }));
    first = end;
  }
}

/// The few points about which others may be arranged: the centres of the largest rounds, and points on no
/// curve.
std::vector<EntityId> hubs_of(const Figure& figure) {
  constexpr std::size_t kMostHubs = 16;
  std::vector<EntityId> hubs = figure.points();
  std::erase_if(hubs, [&](EntityId id) { return !figure.round_about(id) && !figure.curves_at(id).empty(); });
  std::ranges::stable_sort(hubs, std::greater(), [&](EntityId id) {
    return figure.round_about(id) ? figure.extent(figure.round_about(id)) : 0.1 * figure.size();
  });
  hubs.resize(std::min(hubs.size(), kMostHubs));
  return hubs;
}

class Likeness {
 public:
  explicit Likeness(Offers& offers);

  void tangencies_apart();
  void rings();
  void rows();
  void symmetries();
  void equalities(const std::vector<EntityId>& curves);
  void equal_walls();
  void levels();
  void collinear_sides();

 private:
  double slack_of(EntityId curve) const {
    return std::min(figure_.slack(figure_.extent(curve)), 0.4 * figure_.thinnest_wall(curve));
  }
  void offer_symmetry(Kind kind, double cost, SimpleConstraint whole, EntityId a, EntityId b,
                      EntityId mirror);
  void offer_pitch(EntityId a, EntityId middle, EntityId b);
  void mirror_images(EntityId mirror, double handicap);
  void for_each_near(Point place, double reach, llvm::function_ref<void(EntityId)> visit) const;

  Offers& offers_;
  const Figure& figure_;
  Store<EntityId, double> slacks_;  ///< Of points.
  std::vector<std::pair<double, EntityId>> by_x_;
};

Likeness::Likeness(Offers& offers)
    : offers_(offers), figure_(offers.figure()), slacks_(figure_.model().entities.size()) {
  for (const EntityId point : figure_.points()) {
    slacks_[point] = slack_at(figure_, point);
    by_x_.emplace_back(figure_.at(point).real(), point);
  }
  std::ranges::sort(by_x_);
}

void Likeness::for_each_near(Point place, double reach, llvm::function_ref<void(EntityId)> visit) const {
  for (auto near = std::ranges::lower_bound(by_x_, std::pair(place.real() - reach, EntityId(0)));
       near != by_x_.end() && near->first <= place.real() + reach; ++near) {
    if (std::norm(figure_.at(near->second) - place) <= reach * reach) visit(near->second);
  }
}

void Likeness::tangencies_apart() {
  for (const EntityId round : figure_.rounds()) {
    const double radius = figure_.extent(round);
    for (const EntityId line : figure_.lines()) {
      const double offset = figure_.relative(figure_.at(round), line).imag();
      const double off =
          std::abs(std::abs(offset) - radius) / std::min(slack_of(round), 0.4 * figure_.thinnest_wall(line));
      const Point foot = figure_.at(round) - (Point(0, offset) * figure_.along(line));
      if (off <= 1 && figure_.is_abreast(foot, line) && figure_.is_abreast(foot, round))
        offers_.add(Kind::Tangency, off, {"tangent", {line, round}});
    }
    for (const EntityId other : figure_.rounds()) {
      if (other == round) break;
      const double apart = std::abs(figure_.at(round) - figure_.at(other));
      const double gap = std::min(std::abs(apart - radius - figure_.extent(other)),
                                  std::abs(apart - std::abs(radius - figure_.extent(other))));
      if (apart > 0.2 * std::min(radius, figure_.extent(other)))
        offers_.add_if_near(Kind::Tangency, gap / std::min(slack_of(round), slack_of(other)),
                            {"tangent", {other, round}});
    }
  }
}

void Likeness::rings() {
  for (const auto& [hub, points, round, is_closed] : find_rings(figure_)) {
    for (std::size_t i = 1; i < points.size(); ++i) {
      SimpleConstraint step{"angle", {points[i - 1], hub, points[i]}};
      if (is_closed) {
        step.value = 360 / static_cast<double>(points.size());
      } else {
        step.formula = {{.measurement = "angle", .operands = {points[0], hub, points[1]}}};
      }
      if (is_closed || i > 1) offers_.add(Kind::Spacing, 0, std::move(step));
      if (!round)
        offers_.add(Kind::Spacing, 0,
                    {.name = "distance",
                     .operands = {hub, points[i]},
                     .formula = {{.measurement = "distance", .operands = {hub, points[0]}}}});
    }
  }
}

// Three like centres in a row, or at the corner of a square.
void Likeness::offer_pitch(EntityId a, EntityId middle, EntityId b) {
  const Point to_a = figure_.at(a) - figure_.at(middle);
  const Point to_b = figure_.at(b) - figure_.at(middle);
  const double cost = 1 + (std::abs(to_a - to_b) / figure_.size());
  if (std::abs(to_a + to_b) <= 2 * slacks_[middle])
    offer_symmetry(Kind::Spacing, cost, {"midpoint", {middle, a, b}}, a, b, middle);
  if (std::min(std::abs(to_a - (Point(0, 1) * to_b)), std::abs(to_a + (Point(0, 1) * to_b))) <=
      slacks_[middle])
    offers_.add(Kind::Level, 2 + cost,
                {.name = "distance",
                 .operands = {middle, b},
                 .formula = {{.measurement = "distance", .operands = {middle, a}}}});
}

void Likeness::rows() {
  std::vector<EntityId> centres = figure_.points();
  std::erase_if(centres, [&](EntityId id) {
    return !figure_.curves_at(id).empty() || (figure_.entity(id).built_in() && !figure_.round_about(id));
  });
  const auto radius_at = [&](EntityId id) {
    return figure_.round_about(id) ? figure_.extent(figure_.round_about(id)) : 0;
  };
  const auto slack_at_centre = [&](EntityId id) { return figure_.slack(radius_at(id)); };
  for_each_run(std::move(centres), radius_at, slack_at_centre, [&](const std::vector<EntityId>& like) {
    const auto nearest = nearest_neighbours(mapped(like, [&](EntityId id) { return figure_.place(id); }), 6);
    for (std::size_t middle = 0; middle < like.size(); ++middle) {
      for (const std::uint32_t a : nearest[middle]) {
        for (const std::uint32_t b : nearest[middle]) {
          if (a < b) offer_pitch(like[a], like[middle], like[b]);
        }
      }
    }
  });
}

// Where half of it is stated already, the other half is written out.
void Likeness::offer_symmetry(Kind kind, double cost, SimpleConstraint whole, EntityId a, EntityId b,
                              EntityId mirror) {
  const bool is_in_line = whole.name == "midpoint";
  offers_.add(kind, cost, std::move(whole));
  const auto offer_half = [&](std::string_view name, llvm::SmallVector<EntityId, 3> left, double sign,
                              llvm::SmallVector<EntityId, 3> right) {
    offers_.add(kind, cost + 1,
                {.name = name,
                 .operands = std::move(left),
                 .formula = {{.factor = sign, .measurement = name, .operands = std::move(right)}}});
  };
  const bool is_point = figure_.is(mirror, EntityKind::Point);
  if (is_point && !figure_.anchored() && !is_in_line) return;
  const Point way = figure_.at(b) - figure_.at(a);
  if (!figure_.entity(mirror).built_in() && (!is_point || !figure_.anchored()))
    return offer_half("distance", {b, mirror}, 1, {a, mirror});
  for (const bool upward : {false, true}) {
    if (std::abs(upward ? way.imag() : way.real()) < 0.05 * std::abs(way)) continue;
    figure_.entity(mirror).built_in() ? offer_half(upward ? "y" : "x", {b}, -1, {a})
                                      : offer_half(upward ? "dy" : "dx", {mirror, b}, 1, {a, mirror});
  }
}

void Likeness::mirror_images(EntityId mirror, double handicap) {
  const bool is_point = figure_.is(mirror, EntityKind::Point);
  for (const EntityId point : figure_.points()) {
    const Point own = figure_.at(point);
    const Point image =
        is_point ? (2.0 * figure_.at(mirror)) - own
                 : figure_.at(mirror) + (std::conj(figure_.relative(own, mirror)) * figure_.along(mirror));
    const double most = std::min(2 * slacks_[point], figure_.slack(std::abs(image - own)));
    for_each_near(image, most, [&](EntityId other) {
      if (other < point && other != mirror && point != mirror &&
          figure_.curves_at(other).empty() == figure_.curves_at(point).empty())
        offer_symmetry(Kind::Symmetry, handicap + (0.5 * std::abs(figure_.at(other) - image) / most),
                       {"symmetric", {other, point, mirror}}, other, point, mirror);
    });
  }
}

void Likeness::symmetries() {
  if (figure_.anchored()) {
    mirror_images(figure_.lines()[1], 0);
    mirror_images(figure_.lines()[0], 0);
    mirror_images(figure_.points()[0], 0.5);
  }
  for (const EntityId line : figure_.lines()) {
    const Entity& entity = figure_.entity(line);
    if (!entity.built_in() && (entity.construction || entity.kind == EntityKind::Line))
      mirror_images(line, 2);
  }
  for (const EntityId point : hubs_of(figure_)) {
    if (!figure_.entity(point).built_in() && figure_.curves_at(point).empty()) mirror_images(point, 3);
  }
  for (const EntityId segment : figure_.segments()) {
    const auto& ends = figure_.entity(segment).parts;
    const Point middle = (figure_.at(ends[0]) + figure_.at(ends[1])) / 2.0;
    for_each_near(middle, slack_of(segment), [&](EntityId point) {
      if (std::abs(figure_.at(point) - middle) <= slacks_[point])
        offer_symmetry(Kind::Symmetry, -2, {"midpoint", {point, segment}}, ends[0], ends[1], point);
    });
  }
}

void Likeness::equalities(const std::vector<EntityId>& curves) {
  const auto size = [&](EntityId id) { return figure_.extent(id); };
  for_each_run(
      curves, size, [&](EntityId id) { return slack_of(id); },
      [&](const std::vector<EntityId>& like) {
        for (std::size_t i = 1; i < like.size(); ++i)
          offers_.add(figure_.is(like[i], EntityKind::Segment) ? Kind::Equality : Kind::Radii,
                      std::abs(size(like[i]) - size(like[i - 1])) / slack_of(like[i]),
                      {"equal", {like[i - 1], like[i]}});
      });
}

void Likeness::equal_walls() {
  std::vector<Wall> walls = figure_.walls();
  std::erase_if(walls, [&](const Wall& wall) {
    return !figure_.is(wall.first, EntityKind::Segment) || wall.thickness > wall.length ||
           std::abs((figure_.along(wall.first) / figure_.along(wall.second)).imag()) > 1e-9;
  });
  const auto slack = [&](const Wall& wall) { return figure_.slack(2 * wall.thickness); };
  for_each_run(std::move(walls), &Wall::thickness, slack, [&](const std::vector<Wall>& like) {
    for (const Wall& wall : llvm::drop_begin(like))
      offers_.add(Kind::Level, 2,
                  {.name = "distance",
                   .operands = {wall.first, wall.second},
                   .formula = {{.measurement = "distance", .operands = {like[0].first, like[0].second}}}});
  });
}

// Each point with the next one at its height, and with the next one above it.
void Likeness::levels() {
  const auto frame = find_frame(figure_);
  for (std::size_t axis = 0; axis < (figure_.anchored() ? 2 : frame.size()); ++axis) {
    const EntityId side = frame.empty() ? figure_.lines()[axis] : frame[axis];
    const auto seen = [&](EntityId id) { return figure_.relative(figure_.at(id), side); };
    const auto offer = [&](EntityId a, EntityId b) {
      const double apart = std::abs(figure_.at(b) - figure_.at(a));
      if (apart <= figure_.precision().grain() || (!frame.empty() && std::abs(seen(a).imag()) <= slacks_[a]))
        return;
      offers_.add(Kind::Level, apart / figure_.size(),
                  frame.empty()
                      ? SimpleConstraint{axis == 0 ? "horizontal" : "vertical", {a, b}}
                      : SimpleConstraint{.name = "distance",
                                         .operands = {b, side},
                                         .formula = {{.measurement = "distance", .operands = {a, side}}}});
    };
    std::vector<EntityId> points = figure_.points();
    std::ranges::stable_sort(points, {}, [&](EntityId id) { return seen(id).real(); });
    for_each_run(
        std::move(points), [&](EntityId id) { return seen(id).imag(); },
        [&](EntityId id) { return slacks_[id] / 2; },
        [&](const std::vector<EntityId>& row) {
          for (std::size_t i = 1; i < row.size(); ++i) offer(row[i - 1], row[i]);
        });
  }
}

void Likeness::collinear_sides() {
  for (const EntityId segment : figure_.segments()) {
    const EntityId end = figure_.incidence().representative(figure_.entity(segment).parts[0]);
    for (const EntityId other : figure_.segments()) {
      if (other == segment) break;
      if (std::abs((figure_.along(segment) / figure_.along(other)).imag()) > 1e-9 ||
          figure_.is_end(end, other))
        continue;
      const double off = std::abs(figure_.relative(figure_.at(end), other).imag()) / (slacks_[end] / 2);
      if (off > 1) continue;
      offers_.add(Kind::Level, 1 + off, {"on", {end, other}});
      break;
    }
  }
}

/// `points` are equally far from the hub.
std::optional<Ring> as_ring(const Figure& figure, EntityId hub, std::vector<EntityId> points) {
  const auto spoke = [&](EntityId point) { return figure.at(point) - figure.at(hub); };
  const double radius = std::abs(spoke(points[0]));
  const double slack = slack_at(figure, points[0], radius);
  const auto round = std::ranges::find_if(figure.rounds(), [&](EntityId id) {
    return std::abs(figure.at(id) - figure.at(hub)) + std::abs(figure.extent(id) - radius) <= slack;
  });
  Ring ring{.hub = hub, .round = round != figure.rounds().end() ? *round : EntityId()};
  // Corners, and any four, may be as they are by the symmetry of a rectangle.
  std::erase_if(points, [&](EntityId id) {
    return ring.round ? figure.is_end(id, ring.round)
                      : !figure.round_about(id) && !figure.curves_at(id).empty();
  });
  if (points.size() < 3 || (!ring.round && points.size() == 4)) return std::nullopt;

  const Point first = spoke(points[0]);
  const auto turn_of = [&](EntityId id) {
    return id == points[0] ? 0 : std::numbers::pi + std::arg(-spoke(id) / first);
  };
  ring.points = points;
  std::ranges::sort(ring.points, {}, turn_of);
  std::vector<double> steps;
  steps.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    steps.push_back((i + 1 < points.size() ? turn_of(ring.points[i + 1]) : kFullTurn) -
                    turn_of(ring.points[i]));
  const auto are_even = [&](std::span<const double> some) {
    const auto [least, most] = std::ranges::minmax(some);
    return (most - least) * radius <= 4 * slack && most - least < 0.2 * least;
  };
  ring.is_closed = are_even(steps);
  if (ring.is_closed) return ring;
  const auto opening = std::ranges::max_element(steps) - steps.begin();
  std::ranges::rotate(ring.points, ring.points.begin() + opening + 1);
  steps.erase(steps.begin() + opening);
  return ring.round && are_even(steps) ? std::optional(ring) : std::nullopt;
}

}  // namespace

std::vector<Ring> find_rings(const Figure& figure) {
  std::vector<Ring> rings;
  for (const EntityId hub : hubs_of(figure)) {
    const auto reach = [&](EntityId id) { return std::abs(figure.at(id) - figure.at(hub)); };
    for_each_run(
        figure.points(), reach,
        [&](EntityId id) { return std::min(2 * figure.slack(reach(id)), 0.045 * reach(id)); },
        [&](std::vector<EntityId> points) {
          std::erase_if(points, [&](EntityId id) {
            return figure.entity(id).built_in() || reach(id) <= figure.precision().grain();
          });
          if (points.size() < 3) return;
          if (std::optional<Ring> ring = as_ring(figure, hub, std::move(points)))
            rings.push_back(std::move(*ring));
        });
  }
  return rings;
}

// Which of a regular polygon's sides are level or parallel follows from its being regular.
void suggest_polygons(Offers& offers) {
  const Figure& figure = offers.figure();
  if (figure.is_crowded() || figure.rounds().empty()) return;
  for (const auto& [hub, points, round, is_closed] : find_rings(figure)) {
    std::vector<EntityId> sides;
    sides.reserve(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      sides.push_back(figure.edge_between(points[i], points[(i + 1) % points.size()]));
    if (!round ||
        !llvm::all_of(sides, [&](EntityId side) { return side && figure.is(side, EntityKind::Segment); }))
      continue;
    std::ranges::sort(sides);
    for (const EntityId point : points) offers.add(Kind::Contact, 0, {"on", {point, round}});
    for (const EntityId side : llvm::drop_begin(sides))
      offers.add(Kind::Equality, 0, {"equal", {sides[0], side}});
  }
}

void suggest_likeness(Offers& offers) {
  const Figure& figure = offers.figure();
  if (figure.is_crowded() && figure.rounds().empty()) return;
  Likeness likeness(offers);
  likeness.equalities(figure.rounds());
  if (figure.is_crowded()) return;
  likeness.tangencies_apart();
  likeness.rings();
  likeness.rows();
  likeness.symmetries();
  likeness.equalities(figure.segments());
  likeness.equal_walls();
  likeness.levels();
  likeness.collinear_sides();
}

}  // namespace gcs::completion::inline suggestions::planar
