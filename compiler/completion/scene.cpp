#include "compiler/completion/scene.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

#include "compiler/completion/neighbours.h"
#include "compiler/model/vocabulary.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::completion {
namespace {

constexpr std::size_t kNeighbours = 6;

}  // namespace

Scene::Scene(const Examination& examined)
    : examined_(examined),
      size_(examined.analysis.solved->size),
      neighbours_(model().entities.size()),
      curves_at_(model().entities.size()),
      loose_(model().entities.size()),
      moving_(model().entities.size()) {
  for (const analysis::LoosePart& part : examined.analysis.loose_parts) {
    for (const EntityId id : part.entities) loose_[id] = true;
    for (const EntityId id : part.owners) ++moving_[id];
  }
  for (const EntityId id : model().entities.ids()) {
    const Entity& own = entity(id);
    loose_[id] = loose_[id] || (own.body && loose_[own.body]) ||
                 std::ranges::any_of(own.parts, [&](EntityId part) -> bool { return loose_[part]; });
    if (own.built_in() && !anchored()) continue;
    if (own.kind == EntityKind::Point && incidence().representative(id) == id) points_.push_back(id);
    if ((kind_set(own.kind) & kStraight) != 0) lines_.push_back(id);
    if ((kind_set(own.kind) & kWithRadius) != 0) rounds_.push_back(id);
    if (own.kind == EntityKind::Plane) planes_.push_back(id);
    if (!own.is_through_points() || own.kind == EntityKind::Plane) continue;
    for (const EntityId end : llvm::makeArrayRef(own.parts).take_back(2))
      curves_at_[incidence().representative(end)].push_back(id);
  }
  find_neighbours();
  if (model().space == 3) joints_ = loose_joints(incidence(), examined.analysis);
}

std::vector<EntityId> Scene::features_of(EntityId id) const {
  if (entity(id).kind != EntityKind::Body) return {id};
  std::vector<EntityId> members;
  for (EntityId member(id.index + 1); member.index < model().entities.size() && entity(member).body == id;
       ++member.index) {
    if ((kind_set(entity(member).kind) & kWithRadius) == 0) members.push_back(member);
  }
  return members;
}

void Scene::find_neighbours() {
  std::vector<std::array<double, 3>> places;
  places.reserve(points_.size());
  for (const EntityId id : points_) places.push_back({place(id).x, place(id).y, place(id).z});
  const auto nearest = nearest_neighbours(places, kNeighbours);
  for (std::size_t i = 0; i < points_.size(); ++i) {
    for (const std::uint32_t other : nearest[i]) neighbours_[points_[i]].push_back(points_[other]);
  }
}

Vec3 Scene::place(EntityId id) const {
  while (!entity(id).has_own_pose()) id = entity(id).parts[0];
  return pose(id).at;
}

Vec3 Scene::bearing(EntityId id) const {
  if (entity(id).kind == EntityKind::Cylinder) id = entity(id).parts[0];
  const auto& parts = entity(id).parts;
  if (parts.empty()) return pose(id).axes.z;
  const Vec3 way = place(parts[1]) - place(id);
  return normalized(parts.size() == 2 ? way : cross(way, place(parts[2]) - place(id)));
}

Scene::Point Scene::along(EntityId line) const {
  if (entity(line).has_own_pose())
    return std::polar(1.0, examined_.analysis.solved->geometry[line].direction * numeric::kRadiansPerDegree);
  const Point way = at(entity(line).parts[1]) - at(line);
  return way / std::abs(way);
}

double Scene::extent(EntityId id) const {
  if (entity(id).has_own_radius()) return pose(id).radius;
  return !entity(id).is_through_points() ? size_ : norm(place(entity(id).parts[1]) - place(id));
}

int Scene::habit(std::string_view measurement) const {
  return static_cast<int>(std::ranges::count_if(model().exprs, [&](const Expr& expr) {
    return expr.measurement != nullptr && expr.measurement->name == measurement;
  }));
}

std::string Scene::call(std::string_view name, std::initializer_list<EntityId> operands) const {
  std::string text(name);
  for (const EntityId id : operands)
    text.append(text.size() == name.size() ? "(" : ", ").append(entity(id).name);
  return text + ')';
}

Suggestions suggest_layout(const Scene& scene) {
  return scene.model().space == 3 ? spatial::suggest_layout(scene) : planar::suggest_layout(scene);
}

Suggestions suggest_contacts(const Scene& scene) {
  return scene.model().space == 3 ? spatial::suggest_contacts(scene) : planar::suggest_contacts(scene);
}

Suggestions suggest_likeness(const Scene& scene) {
  return scene.model().space == 3 ? spatial::suggest_likeness(scene) : planar::suggest_likeness(scene);
}

Suggestions suggest_dimensions(const Scene& scene, std::uint64_t variant) {
  return scene.model().space == 3 ? spatial::suggest_dimensions(scene, variant)
                                  : planar::suggest_dimensions(scene, variant);
}

}  // namespace gcs::completion
