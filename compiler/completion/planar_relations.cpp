// The relations that a solved figure in the plane nearly shows.
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/completion/figure.h"

namespace gcs::completion::planar {
namespace {

using Kind = Suggestion::Kind;
using Point = Figure::Point;

/// The sine of the angle by which a direction may be off.
constexpr double kSlant = 0.06;
/// A length may be off by this fraction of its feature, and of the figure.
constexpr double kOffFeature = 0.045;
constexpr double kOffFigure = 0.014;
/// Each entity is compared with this many of those declared around it, and not with all.
constexpr std::size_t kWindow = 48;

/// The part of `list` that lies as far into it as `index` does into `count`.
llvm::ArrayRef<EntityId> window(llvm::ArrayRef<EntityId> list, std::size_t index, std::size_t count) {
  const std::size_t middle = index * list.size() / count;
  return list.drop_front(middle - std::min(middle, kWindow)).take_front(2 * kWindow);
}

class Relations {
 public:
  explicit Relations(const Figure& figure) : figure_(figure) {}

  void coincidences();
  void alignments();
  void tangencies_at(EntityId point);
  void contacts();
  void squareness();
  void tangencies_apart();
  void symmetries();
  void equalities(std::vector<EntityId> entities);
  Suggestions take() { return std::move(found_); }

 private:
  /// `off` is a fraction of what may be.
  void offer(Kind kind, double off, std::string_view name, std::initializer_list<EntityId> operands,
             double handicap = 0);
  double slack(double feature) const { return std::min(kOffFeature * feature, kOffFigure * figure_.size()); }
  double feature(EntityId point) const;
  /// Of a point, in a line's own frame.
  Point relative(Point point, EntityId line) const {
    return (point - figure_.at(line)) / figure_.along(line);
  }
  bool is_within(Point point, EntityId curve) const;
  bool is_end(EntityId point, EntityId curve) const {
    return llvm::is_contained(figure_.curves_at(point), curve);
  }
  Point tangent(EntityId curve, EntityId point) const;
  void mirror_images(EntityId mirror, llvm::ArrayRef<EntityId> points, double handicap);

  const Figure& figure_;
  Suggestions found_;
};

void Relations::offer(Kind kind, double off, std::string_view name, std::initializer_list<EntityId> operands,
                      double handicap) {
  if (off <= 1 && figure_.any_is_loose(operands)) found_.push_back({kind, off + handicap, {name, operands}});
}

double Relations::feature(EntityId point) const {
  // Among scattered points, some are close by chance.
  const auto neighbours = figure_.neighbours(point);
  double shortest =
      neighbours.size() < 6 ? figure_.size() : std::abs(figure_.at(neighbours.back()) - figure_.at(point));
  if (figure_.curves_at(point).empty()) shortest /= 3;
  for (const EntityId curve : figure_.curves_at(point)) shortest = std::min(shortest, figure_.extent(curve));
  return shortest;
}

bool Relations::is_within(Point point, EntityId curve) const {
  const Entity& entity = figure_.entity(curve);
  if (entity.kind == EntityKind::Segment) {
    const double along = relative(point, curve).real() / figure_.extent(curve);
    return along > 0 && along < 1;
  }
  if (entity.kind != EntityKind::Arc) return true;
  const auto from_start = [&](Point to) {
    return std::arg(-(to - figure_.at(curve)) / (figure_.at(entity.parts[1]) - figure_.at(curve)));
  };
  return from_start(point) < from_start(figure_.at(entity.parts[2]));
}

Point Relations::tangent(EntityId curve, EntityId point) const {
  if (figure_.entity(curve).kind != EntityKind::Arc) return figure_.along(curve);
  return Point(0, 1) * (figure_.at(point) - figure_.at(curve)) / figure_.extent(curve);
}

void Relations::coincidences() {
  Store<EntityId, EntityId> round_about(figure_.model().entities.size());
  for (const EntityId round : figure_.rounds())
    round_about[figure_.incidence().representative(figure_.entity(round).parts[0])] = round;
  for (const EntityId point : figure_.points()) {
    for (const EntityId other : figure_.neighbours(point)) {
      if (other > point) continue;
      const double off = std::abs(figure_.at(point) - figure_.at(other)) /
                         slack(2 * std::min(feature(point), feature(other)));
      if (round_about[point] && round_about[other]) {
        offer(Kind::Coincidence, off, "concentric", {round_about[other], round_about[point]});
      } else {
        offer(Kind::Coincidence, off, "coincident", {point, other});
      }
    }
  }
}

void Relations::alignments() {
  if (!figure_.anchored()) return;
  for (const EntityId line : figure_.lines()) {
    offer(Kind::Alignment, std::abs(figure_.along(line).imag()) / kSlant, "horizontal", {line});
    offer(Kind::Alignment, std::abs(figure_.along(line).real()) / kSlant, "vertical", {line});
  }
}

void Relations::tangencies_at(EntityId point) {
  const auto curves = figure_.curves_at(point).take_front(8);
  for (const EntityId arc : curves) {
    for (const EntityId other : curves) {
      const bool other_is_arc = figure_.entity(other).kind == EntityKind::Arc;
      if (figure_.entity(arc).kind != EntityKind::Arc || (other_is_arc && other >= arc)) continue;
      offer(Kind::Tangency, std::abs((tangent(arc, point) / tangent(other, point)).imag()) / (2 * kSlant),
            "tangent", {other, arc});
    }
  }
}

void Relations::contacts() {
  const auto& points = figure_.points();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const EntityId point = points[i];
    const double own_feature = feature(point);
    const auto try_line = [&](EntityId line) {
      const double off = std::abs(relative(figure_.at(point), line).imag()) /
                         slack(2 * std::min(own_feature, figure_.extent(line)));
      if (off <= 1 && !is_end(point, line) && is_within(figure_.at(point), line))
        offer(Kind::Contact, off, "on", {point, line},
              figure_.entity(point).built_in()  ? 2
              : figure_.entity(line).built_in() ? 1
                                                : 0);
    };
    const auto axes = llvm::makeArrayRef(figure_.lines()).take_while([&](EntityId id) {
      return figure_.entity(id).built_in();
    });
    std::ranges::for_each(axes, try_line);
    std::ranges::for_each(
        window(llvm::makeArrayRef(figure_.lines()).drop_front(axes.size()), i, points.size()), try_line);
    for (const EntityId round : window(figure_.rounds(), i, points.size())) {
      const double off =
          std::abs(std::sqrt(std::norm(figure_.at(point) - figure_.at(round))) - figure_.extent(round)) /
          slack(figure_.extent(round));
      if (off <= 1 && !is_end(point, round) && is_within(figure_.at(point), round))
        offer(Kind::Contact, off, "on", {point, round});
    }
  }
}

// Lines that meet come first. Each other line needs only one partner.
void Relations::squareness() {
  const auto& lines = figure_.lines();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (figure_.entity(lines[i]).built_in()) continue;
    int partners = 0;
    for (const EntityId other : llvm::reverse(llvm::makeArrayRef(lines).take_front(i).take_back(kWindow))) {
      if (figure_.entity(other).built_in()) break;
      const Point turn = figure_.along(lines[i]) / figure_.along(other);
      const bool meets = std::ranges::any_of(figure_.entity(other).parts,
                                             [&](EntityId end) { return is_end(end, lines[i]); });
      if (meets) offer(Kind::Squareness, std::abs(turn.real()) / kSlant, "perpendicular", {other, lines[i]});
      if (std::abs(turn.imag()) > 0.5 * kSlant || ++partners > 2) continue;
      offer(Kind::Squareness, std::abs(turn.imag()) / kSlant, "parallel", {other, lines[i]}, partners);
    }
  }
}

void Relations::tangencies_apart() {
  const auto& rounds = figure_.rounds();
  for (std::size_t i = 0; i < rounds.size(); ++i) {
    const EntityId round = rounds[i];
    const double radius = figure_.extent(round);
    for (const EntityId line : window(figure_.lines(), i, rounds.size())) {
      const double offset = relative(figure_.at(round), line).imag();
      const Point foot = figure_.at(round) - (Point(0, offset) * figure_.along(line));
      if (is_within(foot, line) && is_within(foot, round))
        offer(Kind::Tangency, std::abs(std::abs(offset) - radius) / slack(radius), "tangent", {line, round});
    }
    for (const EntityId other : llvm::makeArrayRef(rounds).take_front(i).take_back(kWindow)) {
      const double apart = std::abs(figure_.at(round) - figure_.at(other));
      const double smaller = std::min(radius, figure_.extent(other));
      const double gap = std::min(std::abs(apart - radius - figure_.extent(other)),
                                  std::abs(apart - std::abs(radius - figure_.extent(other))));
      if (apart > 0.2 * smaller) offer(Kind::Tangency, gap / slack(smaller), "tangent", {other, round});
    }
  }
}

void Relations::mirror_images(EntityId mirror, llvm::ArrayRef<EntityId> points, double handicap) {
  const bool is_point = figure_.entity(mirror).kind == EntityKind::Point;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point own = figure_.at(points[i]);
    const Point image = is_point
                            ? (2.0 * figure_.at(mirror)) - own
                            : figure_.at(mirror) + (std::conj(relative(own, mirror)) * figure_.along(mirror));
    const double most = slack(std::min(std::abs(image - own), 4 * feature(points[i])));
    for (const EntityId other : points.take_front(i).take_back(kWindow)) {
      const double squared = std::norm(figure_.at(other) - image);
      if (squared >= most * most || other == mirror || points[i] == mirror) continue;
      offer(Kind::Symmetry, std::sqrt(squared) / most, "symmetric", {other, points[i], mirror}, handicap);
    }
  }
}

void Relations::symmetries() {
  if (figure_.anchored()) {
    mirror_images(figure_.lines()[1], figure_.points(), 0);
    mirror_images(figure_.lines()[0], figure_.points(), 0);
    mirror_images(figure_.points()[0], figure_.points(), 1);
  }
  const auto& lines = figure_.lines();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (figure_.entity(lines[i]).kind != EntityKind::Segment) continue;
    const auto near = window(figure_.points(), i, lines.size());
    if (figure_.entity(lines[i]).construction) mirror_images(lines[i], near, 2);
    const Point middle = figure_.at(lines[i]) + (0.5 * figure_.extent(lines[i]) * figure_.along(lines[i]));
    const double most = slack(figure_.extent(lines[i]));
    for (const EntityId point : near)
      offer(Kind::Symmetry, std::sqrt(std::norm(figure_.at(point) - middle)) / most, "midpoint",
            {point, lines[i]}, -1);
  }
}

// Within each run of like sizes, each is compared with the one declared before it.
void Relations::equalities(std::vector<EntityId> entities) {
  std::ranges::stable_sort(entities, {}, [&](EntityId id) { return figure_.extent(id); });
  for (auto first = entities.begin(); first != entities.end();) {
    const double least = figure_.extent(*first);
    const auto end = std::find_if(first + 1, entities.end(),
                                  [&](EntityId id) { return figure_.extent(id) - least > slack(least); });
    std::sort(first, end);
    for (++first; first != end; ++first)
      offer(Kind::Equality, std::abs(figure_.extent(*first) - figure_.extent(first[-1])) / slack(least),
            "equal", {first[-1], *first});
  }
}

}  // namespace

Suggestions suggest_relations(const Figure& figure, Lot lot) {
  if (lot != Lot::Layout && figure.is_crowded()) return {};
  Relations relations(figure);
  if (lot == Lot::Layout) {
    relations.coincidences();
    relations.alignments();
    for (const EntityId point : figure.points()) relations.tangencies_at(point);
  } else if (lot == Lot::Contacts) {
    relations.contacts();
    relations.squareness();
  } else {
    relations.tangencies_apart();
    relations.symmetries();
    relations.equalities(figure.rounds());
    std::vector<EntityId> segments = figure.lines();
    std::erase_if(segments, [&](EntityId id) { return figure.entity(id).kind != EntityKind::Segment; });
    relations.equalities(std::move(segments));
  }
  return relations.take();
}

}  // namespace gcs::completion::planar
