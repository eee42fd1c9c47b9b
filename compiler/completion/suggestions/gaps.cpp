#include "compiler/completion/suggestions/gaps.h"

#include <algorithm>
#include <cmath>

namespace gcs::completion::inline suggestions {
namespace {

/// The sine of the angle by which a wall may taper.
constexpr double kTaper = 0.06;

/// Between two points, or two radii; or from the middle of a segment to another's line, with a sign.
double width_of(const Model& model, const Sketch& sketch, EntityId first, EntityId second) {
  const Geometry a = geometry_of(model, sketch, first);
  const Geometry b = geometry_of(model, sketch, second);
  if (model.entities[first].is(kPoint)) return norm(b.at - a.at);
  if (model.entities[first].is(kWithRadius)) return b.radius - a.radius;
  return cross(normalized(b.end - b.start), (a.start + a.end - b.start - b.start) / 2).z;
}

struct Side {
  EntityId id;
  Figure::Point start;
  Figure::Point along;
  double length;
  std::array<std::optional<Wall>, 2> nearest;  ///< On its left, and on its right.

  void note(const Wall& wall, bool is_left) {
    std::optional<Wall>& kept = nearest[is_left ? 0 : 1];
    if (!kept || wall.thickness < kept->thickness) kept = wall;
  }
};

void compare(Side& shorter, Side& longer, double grain) {
  const Figure::Point turn = shorter.along * std::conj(longer.along);
  if (std::abs(turn.imag()) > kTaper) return;
  const Figure::Point from = (shorter.start - longer.start) * std::conj(longer.along);
  const Figure::Point to = from + (shorter.length * turn);
  const double offset = (from + to).imag() / 2;
  const Wall wall{shorter.id, longer.id, std::abs(offset),
                  std::min(std::max(from.real(), to.real()), longer.length) -
                      std::max(std::min(from.real(), to.real()), 0.0)};
  if (!(wall.thickness > grain && wall.length > 0.25 * shorter.length)) return;
  longer.note(wall, offset > 0);
  shorter.note(wall, offset * turn.real() <= 0);
}

void add_straight_walls(const Figure& figure, std::vector<Wall>& walls) {
  std::vector<Side> sides;
  for (const EntityId id : figure.segments()) {
    if (!figure.entity(id).construction)
      sides.push_back({id, figure.at(id), figure.along(id), figure.extent(id)});
  }
  std::ranges::stable_sort(sides, {}, &Side::length);
  for (std::size_t longer = 0; longer < sides.size(); ++longer) {
    for (std::size_t shorter = 0; shorter < longer; ++shorter)
      compare(sides[shorter], sides[longer], figure.precision().grain());
  }
  for (const Side& side : sides) {
    for (const std::optional<Wall>& wall : side.nearest) {
      if (wall) walls.push_back(*wall);
    }
  }
}

bool face_each_other(const Figure& figure, EntityId a, EntityId b) {
  if (!figure.is(a, EntityKind::Arc) || !figure.is(b, EntityKind::Arc)) return true;
  const auto reaches = [&](EntityId arc, EntityId other) {
    const Figure::Point just_past_start =
        (figure.at(figure.entity(arc).parts[1]) - figure.at(arc)) * std::polar(1.0, 0.1);
    return figure.is_abreast(figure.at(other) + just_past_start, other);
  };
  return reaches(a, b) || reaches(b, a);
}

void add_round_walls(const Figure& figure, std::vector<Wall>& walls) {
  constexpr std::size_t kMostCompared = 32;
  std::vector<EntityId> rounds = figure.rounds();
  std::erase_if(rounds, [&](EntityId id) { return figure.entity(id).construction; });
  std::ranges::stable_sort(rounds, {}, [&](EntityId id) { return figure.extent(id); });
  for (std::size_t i = 0; i < rounds.size(); ++i) {
    const EntityId inner = rounds[i];
    for (const EntityId outer : llvm::makeArrayRef(rounds).drop_front(i + 1).take_front(
             figure.is_crowded() ? kMostCompared : rounds.size())) {
      const double thickness = figure.extent(outer) - figure.extent(inner);
      const Vec3 off = figure.place(outer) - figure.place(inner);
      if (thickness <= figure.precision().grain() ||
          norm(figure.is(inner, EntityKind::Cylinder) ? across(off, figure.bearing(inner)) : off) >
              0.1 * figure.extent(inner) ||
          !face_each_other(figure, inner, outer))
        continue;
      walls.push_back({inner, outer, thickness, figure.extent(inner)});
      break;
    }
  }
}

}  // namespace

std::vector<Wall> find_walls(const Figure& figure) {
  std::vector<Wall> walls;
  if (figure.model().space == 2 && !figure.is_crowded()) add_straight_walls(figure, walls);
  add_round_walls(figure, walls);
  const auto sides = [](const Wall& wall) { return std::pair(wall.first, wall.second); };
  std::ranges::sort(walls, {}, sides);
  walls.erase(std::ranges::unique(walls, {}, sides).begin(), walls.end());
  return walls;
}

Gaps::Gaps(const Figure& drawn) {
  const auto is_drawn = [&](EntityId id) {
    const Entity& entity = drawn.entity(id);
    return entity.is_through_points()
               ? llvm::all_of(entity.parts, [&](EntityId part) { return drawn.pose(part).given; })
               : drawn.pose(id).given && !entity.built_in() && !entity.is_added();
  };
  const auto add = [&](EntityId first, EntityId second) {
    if (!is_drawn(first) || !is_drawn(second)) return;
    const double width = width_of(drawn.model(), drawn.solved(), first, second);
    const double size = std::abs(width);
    if (size > drawn.precision().grain())
      gaps_.push_back(
          {first, second, width, std::clamp(2 * drawn.precision().known_noise(), 0.08 * size, 0.5 * size)});
  };
  for (const EntityId point : drawn.points()) {
    for (const EntityId other : drawn.neighbours(point)) add(point, other);
  }
  for (const Wall& wall : drawn.walls()) add(wall.first, wall.second);
}

double Gaps::change_in(const Incidence& incidence, const Sketch& solved) const {
  double most = 0;
  for (const auto& [first, second, width, play] : gaps_) {
    if (incidence.model().entities[first].is(kPoint) &&
        incidence.representative(first) == incidence.representative(second))
      continue;
    most = std::max(most, std::abs(width_of(incidence.model(), solved, first, second) - width) / play);
  }
  return most;
}

}  // namespace gcs::completion::inline suggestions
