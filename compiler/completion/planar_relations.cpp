// The relations that a solved figure in the plane nearly shows.
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/completion/scene.h"

namespace gcs::completion::planar {
namespace {

using Kind = Suggestion::Kind;
using Point = Scene::Point;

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
  explicit Relations(const Scene& scene) : scene_(scene) {}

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
  double slack(double feature) const { return std::min(kOffFeature * feature, kOffFigure * scene_.size()); }
  double feature(EntityId point) const;
  /// Of a point, in a line's own frame.
  Point relative(Point point, EntityId line) const { return (point - scene_.at(line)) / scene_.along(line); }
  bool is_within(Point point, EntityId curve) const;
  bool is_end(EntityId point, EntityId curve) const {
    return llvm::is_contained(scene_.curves_at(point), curve);
  }
  Point tangent(EntityId curve, EntityId point) const;
  void mirror_images(EntityId mirror, llvm::ArrayRef<EntityId> points, double handicap);

  const Scene& scene_;
  Suggestions found_;
};

void Relations::offer(Kind kind, double off, std::string_view name, std::initializer_list<EntityId> operands,
                      double handicap) {
  if (off <= 1 && std::ranges::any_of(operands, [&](EntityId id) { return scene_.is_loose(id); })) {
    found_.push_back({kind, off + handicap, scene_.call(name, operands)});
  }
}

double Relations::feature(EntityId point) const {
  // Among scattered points, some are close by chance.
  const auto neighbours = scene_.neighbours(point);
  double shortest =
      neighbours.size() < 6 ? scene_.size() : std::abs(scene_.at(neighbours.back()) - scene_.at(point));
  if (scene_.curves_at(point).empty()) shortest /= 3;
  for (const EntityId curve : scene_.curves_at(point)) shortest = std::min(shortest, scene_.extent(curve));
  return shortest;
}

bool Relations::is_within(Point point, EntityId curve) const {
  const Entity& entity = scene_.entity(curve);
  if (entity.kind == EntityKind::Segment) {
    const double along = relative(point, curve).real() / scene_.extent(curve);
    return along > 0 && along < 1;
  }
  if (entity.kind != EntityKind::Arc) return true;
  const auto from_start = [&](Point to) {
    return std::arg(-(to - scene_.at(curve)) / (scene_.at(entity.parts[1]) - scene_.at(curve)));
  };
  return from_start(point) < from_start(scene_.at(entity.parts[2]));
}

Point Relations::tangent(EntityId curve, EntityId point) const {
  if (scene_.entity(curve).kind != EntityKind::Arc) return scene_.along(curve);
  return Point(0, 1) * (scene_.at(point) - scene_.at(curve)) / scene_.extent(curve);
}

void Relations::coincidences() {
  Store<EntityId, EntityId> round_about(scene_.model().entities.size());
  for (const EntityId round : scene_.rounds())
    round_about[scene_.incidence().representative(scene_.entity(round).parts[0])] = round;
  for (const EntityId point : scene_.points()) {
    for (const EntityId other : scene_.neighbours(point)) {
      if (other > point) continue;
      const double off =
          std::abs(scene_.at(point) - scene_.at(other)) / slack(2 * std::min(feature(point), feature(other)));
      if (round_about[point] && round_about[other]) {
        offer(Kind::Coincidence, off, "concentric", {round_about[other], round_about[point]});
      } else {
        offer(Kind::Coincidence, off, "coincident", {point, other});
      }
    }
  }
}

void Relations::alignments() {
  if (!scene_.anchored()) return;
  for (const EntityId line : scene_.lines()) {
    offer(Kind::Alignment, std::abs(scene_.along(line).imag()) / kSlant, "horizontal", {line});
    offer(Kind::Alignment, std::abs(scene_.along(line).real()) / kSlant, "vertical", {line});
  }
}

void Relations::tangencies_at(EntityId point) {
  const auto curves = scene_.curves_at(point).take_front(8);
  for (const EntityId arc : curves) {
    for (const EntityId other : curves) {
      const bool other_is_arc = scene_.entity(other).kind == EntityKind::Arc;
      if (scene_.entity(arc).kind != EntityKind::Arc || (other_is_arc && other >= arc)) continue;
      offer(Kind::Tangency, std::abs((tangent(arc, point) / tangent(other, point)).imag()) / (2 * kSlant),
            "tangent", {other, arc});
    }
  }
}

void Relations::contacts() {
  const auto& points = scene_.points();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const EntityId point = points[i];
    const double own_feature = feature(point);
    const auto try_line = [&](EntityId line) {
      const double off = std::abs(relative(scene_.at(point), line).imag()) /
                         slack(2 * std::min(own_feature, scene_.extent(line)));
      if (off <= 1 && !is_end(point, line) && is_within(scene_.at(point), line))
        offer(Kind::Contact, off, "on", {point, line},
              scene_.entity(point).built_in()  ? 2
              : scene_.entity(line).built_in() ? 1
                                               : 0);
    };
    const auto axes = llvm::makeArrayRef(scene_.lines()).take_while([&](EntityId id) {
      return scene_.entity(id).built_in();
    });
    std::ranges::for_each(axes, try_line);
    std::ranges::for_each(
        window(llvm::makeArrayRef(scene_.lines()).drop_front(axes.size()), i, points.size()), try_line);
    for (const EntityId round : window(scene_.rounds(), i, points.size())) {
      const double off =
          std::abs(std::sqrt(std::norm(scene_.at(point) - scene_.at(round))) - scene_.extent(round)) /
          slack(scene_.extent(round));
      if (off <= 1 && !is_end(point, round) && is_within(scene_.at(point), round))
        offer(Kind::Contact, off, "on", {point, round});
    }
  }
}

// Lines that meet come first. Each other line needs only one partner.
void Relations::squareness() {
  const auto& lines = scene_.lines();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (scene_.entity(lines[i]).built_in()) continue;
    int partners = 0;
    for (const EntityId other : llvm::reverse(llvm::makeArrayRef(lines).take_front(i).take_back(kWindow))) {
      if (scene_.entity(other).built_in()) break;
      const Point turn = scene_.along(lines[i]) / scene_.along(other);
      const bool meets = std::ranges::any_of(scene_.entity(other).parts,
                                             [&](EntityId end) { return is_end(end, lines[i]); });
      if (meets) offer(Kind::Squareness, std::abs(turn.real()) / kSlant, "perpendicular", {other, lines[i]});
      if (std::abs(turn.imag()) > 0.5 * kSlant || ++partners > 2) continue;
      offer(Kind::Squareness, std::abs(turn.imag()) / kSlant, "parallel", {other, lines[i]}, partners);
    }
  }
}

void Relations::tangencies_apart() {
  const auto& rounds = scene_.rounds();
  for (std::size_t i = 0; i < rounds.size(); ++i) {
    const EntityId round = rounds[i];
    const double radius = scene_.extent(round);
    for (const EntityId line : window(scene_.lines(), i, rounds.size())) {
      const double offset = relative(scene_.at(round), line).imag();
      const Point foot = scene_.at(round) - (Point(0, offset) * scene_.along(line));
      if (is_within(foot, line) && is_within(foot, round))
        offer(Kind::Tangency, std::abs(std::abs(offset) - radius) / slack(radius), "tangent", {line, round});
    }
    for (const EntityId other : llvm::makeArrayRef(rounds).take_front(i).take_back(kWindow)) {
      const double apart = std::abs(scene_.at(round) - scene_.at(other));
      const double smaller = std::min(radius, scene_.extent(other));
      const double gap = std::min(std::abs(apart - radius - scene_.extent(other)),
                                  std::abs(apart - std::abs(radius - scene_.extent(other))));
      if (apart > 0.2 * smaller) offer(Kind::Tangency, gap / slack(smaller), "tangent", {other, round});
    }
  }
}

void Relations::mirror_images(EntityId mirror, llvm::ArrayRef<EntityId> points, double handicap) {
  const bool is_point = scene_.entity(mirror).kind == EntityKind::Point;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point own = scene_.at(points[i]);
    const Point image = is_point
                            ? (2.0 * scene_.at(mirror)) - own
                            : scene_.at(mirror) + (std::conj(relative(own, mirror)) * scene_.along(mirror));
    const double most = slack(std::min(std::abs(image - own), 4 * feature(points[i])));
    for (const EntityId other : points.take_front(i).take_back(kWindow)) {
      const double squared = std::norm(scene_.at(other) - image);
      if (squared >= most * most || other == mirror || points[i] == mirror) continue;
      offer(Kind::Symmetry, std::sqrt(squared) / most, "symmetric", {other, points[i], mirror}, handicap);
    }
  }
}

void Relations::symmetries() {
  if (scene_.anchored()) {
    mirror_images(scene_.lines()[1], scene_.points(), 0);
    mirror_images(scene_.lines()[0], scene_.points(), 0);
    mirror_images(scene_.points()[0], scene_.points(), 1);
  }
  const auto& lines = scene_.lines();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (scene_.entity(lines[i]).kind != EntityKind::Segment) continue;
    const auto near = window(scene_.points(), i, lines.size());
    if (scene_.entity(lines[i]).construction) mirror_images(lines[i], near, 2);
    const Point middle = scene_.at(lines[i]) + (0.5 * scene_.extent(lines[i]) * scene_.along(lines[i]));
    const double most = slack(scene_.extent(lines[i]));
    for (const EntityId point : near)
      offer(Kind::Symmetry, std::sqrt(std::norm(scene_.at(point) - middle)) / most, "midpoint",
            {point, lines[i]}, -1);
  }
}

// Within each run of like sizes, each is compared with the one declared before it.
void Relations::equalities(std::vector<EntityId> entities) {
  std::ranges::stable_sort(entities, {}, [&](EntityId id) { return scene_.extent(id); });
  for (auto first = entities.begin(); first != entities.end();) {
    const double least = scene_.extent(*first);
    const auto end = std::find_if(first + 1, entities.end(),
                                  [&](EntityId id) { return scene_.extent(id) - least > slack(least); });
    std::sort(first, end);
    for (++first; first != end; ++first)
      offer(Kind::Equality, std::abs(scene_.extent(*first) - scene_.extent(first[-1])) / slack(least),
            "equal", {first[-1], *first});
  }
}

}  // namespace

Suggestions suggest_layout(const Scene& scene) {
  Relations relations(scene);
  relations.coincidences();
  relations.alignments();
  for (const EntityId point : scene.points()) relations.tangencies_at(point);
  return relations.take();
}

Suggestions suggest_contacts(const Scene& scene) {
  if (scene.is_crowded()) return {};
  Relations relations(scene);
  relations.contacts();
  relations.squareness();
  return relations.take();
}

Suggestions suggest_likeness(const Scene& scene) {
  if (scene.is_crowded()) return {};
  Relations relations(scene);
  relations.tangencies_apart();
  relations.symmetries();
  relations.equalities(scene.rounds());
  std::vector<EntityId> segments;
  std::ranges::copy_if(scene.lines(), std::back_inserter(segments),
                       [&](EntityId id) { return scene.entity(id).kind == EntityKind::Segment; });
  relations.equalities(std::move(segments));
  return relations.take();
}

}  // namespace gcs::completion::planar
