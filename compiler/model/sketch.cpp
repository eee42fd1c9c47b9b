#include "compiler/model/sketch.h"

#include <llvm/Support/DJB.h>

#include <algorithm>
#include <cmath>

#include "compiler/model/assembly.h"
#include "compiler/model/formula.h"
#include "compiler/model/joints.h"
#include "compiler/model/vocabulary.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::inline model {
namespace {

/// From -0.5 to 0.5.
double guess(const Entity& entity, std::uint64_t seed, unsigned part) {
  return pseudo_random((std::uint64_t{llvm::djbHash(entity.name)} << 32U) + (seed << 2U) + part) - 0.5;
}

Vec3 guess_vector(const Entity& entity, std::uint64_t seed) {
  return {guess(entity, seed, 0), guess(entity, seed, 1), guess(entity, seed + 1000, 0)};
}

Geometry stated_pose(const Model& model, const Entity& entity) {
  const Placement& placement = entity.placement;
  const auto value = [&](ExprId id) { return model.exprs[id].value; };
  Geometry pose{.given = placement.given()};
  if (!placement.at.empty()) pose.at = model.vector_of(placement.at);
  if (placement.radius) pose.radius = value(placement.radius);
  const Vec3 direction = placement.direction.empty() ? kUnturned.z : model.vector_of(placement.direction);
  if (model.space == 2) {
    pose.direction = placement.turn ? value(placement.turn)
                                    : std::atan2(direction.y, direction.x) / numeric::kRadiansPerDegree;
  } else if (entity.is(kFrame)) {
    pose.axes = joint::frame_axes(direction, placement.x_axis.empty()
                                                 ? std::nullopt
                                                 : std::optional(model.vector_of(placement.x_axis)));
  } else if (placement.turn) {
    const double half = value(placement.turn) / 2;
    pose.axes = rotation_of(numeric::sine(half, 1), numeric::sine(half, 0) * normalized(direction));
  } else {
    pose.axes = axes_about(normalized(direction));
  }
  return pose;
}

/// Coincident points get an exact one's position, or else the mean of theirs.
void share_positions(const Incidence& incidence, Sketch& sketch) {
  struct Mean {
    Geometry pose;
    int count = 0;
    bool exact = false;
  };
  const Model& model = incidence.model();
  Store<EntityId, Mean> means(model.entities.size());
  for (const EntityId id : model.entities.ids()) {
    const Geometry& pose = sketch.geometry[id];
    Mean& mean = means[incidence.representative(id)];
    if (model.entities[id].kind != EntityKind::Point || !pose.given || mean.exact) continue;
    mean.exact = model.entities[id].placement.exact && !model.entities[id].body;
    if (mean.count++ == 0 || mean.exact) mean.pose = pose;
    mean.pose.at = mean.pose.at + ((pose.at - mean.pose.at) / static_cast<double>(mean.count));
  }
  for (const EntityId id : model.entities.ids()) {
    const Mean& mean = means[incidence.representative(id)];
    if (mean.count > 0) sketch.geometry[id] = mean.pose;
  }
}

/// Its centre and diameter. Unlike a box, it turns with the figure.
std::pair<Vec3, double> ball_around(const std::vector<Vec3>& places) {
  Vec3 center = places[0];
  for (const Vec3& place : places)
    center = center + ((place - places[0]) / static_cast<double>(places.size()));
  double radius = 0;
  for (const Vec3& place : places) radius = std::max(radius, norm(place - center));
  return {center, 2 * radius};
}

/// Takes the size from the dimensions too, since the sketch may be missing or out of scale.
void find_extent(const Model& model, Sketch& sketch) {
  Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Vec3 high = -low;
  double size = 0;
  double far = 0;
  std::vector<Vec3> places;
  const auto cover = [&](const Geometry& pose) {
    places.push_back(pose.at);
    low = {std::min(low.x, pose.at.x), std::min(low.y, pose.at.y), std::min(low.z, pose.at.z)};
    high = {std::max(high.x, pose.at.x), std::max(high.y, pose.at.y), std::max(high.z, pose.at.z)};
  };
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    size = std::max(size, 2 * sketch.geometry[id].radius);
    if (!entity.built_in() && !entity.placement.at.empty()) cover(sketch.geometry[id]);
    for (const EntityId part : entity.parts) {
      if (model.entities[part].built_in()) cover(sketch.geometry[part]);
    }
  }
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (constraint.candidate || !dimensioning) continue;
    const MeasurementKind& kind = *dimensioning.measurement->measurement;
    if (kind.dimension.length != 1) continue;
    double& bound = kind.refers_to_world && dimensioning.measurement->entities.size() == 1 ? far : size;
    bound = std::max(bound, std::abs(model.exprs[dimensioning.value].value));
  }
  if (low[0] <= high[0]) {
    const auto [center, diameter] =
        model.space == 3 ? ball_around(places) : std::pair((low + high) / 2.0, norm(high - low));
    sketch.center = center;
    size = std::max(size, diameter);
    far = std::max({far, std::abs(sketch.center.x), std::abs(sketch.center.y), std::abs(sketch.center.z)});
  }
  if (size == 0) size = far;
  sketch.size = size > 0 ? std::max(size, 1e-9 * far) : 1;
}

void take_radii_from_dimensions(const Model& model, Sketch& sketch) {
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (constraint.candidate || !dimensioning || dimensioning.measurement->entities.size() != 1) continue;
    const EntityId id = dimensioning.measurement->entities[0];
    if (!model.entities[id].has_own_radius() || sketch.geometry[id].given) continue;
    const double value = model.exprs[dimensioning.value].value;
    sketch.geometry[id].radius =
        dimensioning.measurement->measurement->name == "diameter" ? value / 2 : value;
  }
}

void place_member(const Model& model, EntityId id, Sketch& sketch) {
  const Entity& member = model.entities[id];
  if (!member.body || member.placement.at.empty()) return;
  const Geometry& body = sketch.geometry[member.body];
  const Geometry local = stated_pose(model, member);
  if (model.space == 3) {
    sketch.geometry[id] = {.given = body.given, .axes = body.axes(local.axes)};
    sketch.geometry[id].at = body.at + body.axes(local.at);
    return;
  }
  const double cosine = numeric::sine(body.direction, 1);
  const double sine = numeric::sine(body.direction, 0);
  sketch.geometry[id] = {.at = {body.at.x + (cosine * local.at.x) - (sine * local.at.y),
                                body.at.y + (sine * local.at.x) + (cosine * local.at.y)},
                         .direction = body.direction + local.direction,
                         .given = body.given};
}

}  // namespace

void place_members(const Model& model, Sketch& sketch) {
  for (const EntityId id : model.entities.ids()) place_member(model, id, sketch);
}

void extend_sketch(const Model& model, Sketch& sketch) {
  while (sketch.geometry.size() < model.entities.size()) {
    const EntityId id(sketch.geometry.size());
    sketch.geometry.add(stated_pose(model, model.entities[id]));
    place_member(model, id, sketch);
  }
}

Sketch read_sketch(const Incidence& incidence, std::uint64_t seed) {
  const Model& model = incidence.model();
  Sketch sketch;
  extend_sketch(model, sketch);
  share_positions(incidence, sketch);
  find_extent(model, sketch);
  for (const EntityId id : model.entities.ids()) {
    Geometry& pose = sketch.geometry[id];
    if (pose.given) continue;
    const Entity& entity = model.entities[id];
    const Entity& named =
        entity.kind == EntityKind::Point ? model.entities[incidence.representative(id)] : entity;
    pose = {.at = {sketch.center[0] + (sketch.size * guess(named, seed, 0)),
                   sketch.center[1] + (sketch.size * guess(named, seed, 1))},
            .radius = sketch.size * 0.25 * (1 + guess(named, seed, 2)),
            .direction = 360 * guess(named, seed, 3)};
    if (model.space == 2) continue;
    pose.at.z = sketch.center.z + (sketch.size * guess_vector(named, seed).z);
    // A part is mostly drawn the way up that it is used.
    if (seed > 0 || entity.kind != EntityKind::Body)
      pose.axes = rotation_of(guess(named, seed, 3), guess_vector(named, seed + 2000));
  }
  if (std::ranges::find(model.entities, EntityKind::Body, &Entity::kind) != model.entities.end()) {
    place_members(model, sketch);
    if (assemble_joints(model, sketch, seed)) place_members(model, sketch);
    share_positions(incidence, sketch);
  }
  take_radii_from_dimensions(model, sketch);
  return sketch;
}

Sketch shake(const Incidence& incidence, Sketch sketch, double amount, std::uint64_t seed) {
  const Model& model = incidence.model();
  for (const EntityId id : model.entities.ids()) {
    const Entity& named = model.entities[incidence.representative(id)];
    const bool is_solid = model.space == 3 && named.kind == EntityKind::Body;
    if ((named.kind != EntityKind::Point && !is_solid) || (named.placement.exact && !named.body)) continue;
    if (model.space == 3) sketch.geometry[id].at.z += 2 * amount * sketch.size * guess_vector(named, seed).z;
    if (is_solid)
      sketch.geometry[id].axes =
          sketch.geometry[id].axes(rotation_of(2.0, (2 * amount) * guess_vector(named, seed + 2000)));
    sketch.geometry[id].at.x += 2 * amount * sketch.size * guess(named, seed, 0);
    sketch.geometry[id].at.y += 2 * amount * sketch.size * guess(named, seed, 1);
  }
  return sketch;
}

}  // namespace gcs::inline model
