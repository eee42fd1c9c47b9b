#include "compiler/completion/figure.h"

#include <algorithm>

#include "compiler/completion/neighbours.h"
#include "compiler/model/vocabulary.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::completion {
namespace {

constexpr std::size_t kNeighbours = 6;

}  // namespace

Figure::Figure(const Trial& trial)
    : trial_(trial),
      size_(trial.analysis.solved->size),
      neighbours_(model().entities.size()),
      curves_at_(model().entities.size()),
      loose_(model().entities.size()),
      moving_(model().entities.size()) {
  for (const analysis::LoosePart& part : trial.analysis.loose_parts) {
    for (const EntityId id : part.entities) loose_[id] = true;
    for (const EntityId id : part.owners) ++moving_[id];
  }
  for (const EntityId id : model().entities.ids()) {
    const Entity& own = entity(id);
    loose_[id] = loose_[id] || (own.body && loose_[own.body]) ||
                 std::ranges::any_of(own.parts, [&](EntityId part) -> bool { return loose_[part]; });
    if (!own.built_in() || anchored()) list(id);
  }
  find_neighbours();
  if (model().space == 3) joints_ = loose_joints(incidence(), trial.analysis);
}

void Figure::list(EntityId id) {
  const auto note_ends = [&] {
    for (const EntityId end : llvm::makeArrayRef(entity(id).parts).take_back(2))
      curves_at_[incidence().representative(end)].push_back(id);
  };
  switch (entity(id).kind) {
    case EntityKind::Point:
      if (incidence().representative(id) == id) points_.push_back(id);
      return;
    case EntityKind::Segment:
    case EntityKind::Line:
      note_ends();
      return lines_.push_back(id);
    case EntityKind::Arc:
      note_ends();
      return rounds_.push_back(id);
    case EntityKind::Circle:
    case EntityKind::Sphere:
    case EntityKind::Cylinder:
      return rounds_.push_back(id);
    case EntityKind::Plane:
      return planes_.push_back(id);
    case EntityKind::Body:
      return;
  }
}

std::vector<EntityId> Figure::features_of(EntityId id) const {
  if (entity(id).kind != EntityKind::Body) return {id};
  std::vector<EntityId> members;
  for (const EntityId member : model().members_of(id)) {
    if (!entity(member).is(kWithRadius)) members.push_back(member);
  }
  return members;
}

void Figure::find_neighbours() {
  std::vector<std::array<double, 3>> places;
  places.reserve(points_.size());
  for (const EntityId id : points_) places.push_back({place(id).x, place(id).y, place(id).z});
  const auto nearest = nearest_neighbours(places, kNeighbours);
  for (std::size_t i = 0; i < points_.size(); ++i) {
    for (const std::uint32_t other : nearest[i]) neighbours_[points_[i]].push_back(points_[other]);
  }
}

Vec3 Figure::place(EntityId id) const {
  while (!entity(id).has_own_pose()) id = entity(id).parts[0];
  return pose(id).at;
}

Vec3 Figure::bearing(EntityId id) const {
  if (entity(id).has_own_radius()) id = entity(id).parts[0];
  if (entity(id).has_own_pose()) return pose(id).axes.z;
  const auto way_to = [&](std::size_t part) { return place(entity(id).parts[part]) - place(id); };
  return normalized(entity(id).is_edge() ? way_to(1) : cross(way_to(1), way_to(2)));
}

Figure::Point Figure::along(EntityId line) const {
  if (entity(line).has_own_pose())
    return std::polar(1.0, trial_.analysis.solved->geometry[line].direction * numeric::kRadiansPerDegree);
  const Point way = at(entity(line).parts[1]) - at(line);
  return way / std::abs(way);
}

double Figure::extent(EntityId id) const {
  if (entity(id).has_own_radius()) return pose(id).radius;
  return !entity(id).is_through_points() ? size_ : norm(place(entity(id).parts[1]) - place(id));
}

int Figure::habit(std::string_view measurement) const {
  return static_cast<int>(std::ranges::count_if(model().exprs, [&](const Expr& expr) {
    return expr.measurement != nullptr && expr.measurement->name == measurement;
  }));
}

Suggestions suggest_relations(const Figure& figure, Lot lot) {
  return (figure.model().space == 3 ? spatial::suggest_relations : planar::suggest_relations)(figure, lot);
}

Suggestions suggest_dimensions(const Figure& figure, std::uint64_t variant) {
  return figure.model().space == 3 ? spatial::suggest_dimensions(figure, variant)
                                   : planar::suggest_dimensions(figure, variant);
}

}  // namespace gcs::completion
