#include "compiler/graph/sketch.h"

#include <llvm/Support/DJB.h>

#include <algorithm>
#include <cmath>

#include "compiler/model/formula.h"
#include "compiler/model/vocabulary.h"
#include "solver/arithmetic.h"

namespace gcs {
namespace {

/// From -0.5 to 0.5.
double guess(const Entity& entity, std::uint64_t seed, unsigned part) {
  return pseudo_random((std::uint64_t{llvm::djbHash(entity.name)} << 32U) + (seed << 2U) + part) - 0.5;
}

Pose stated_pose(const Model& model, const Placement& placement) {
  const auto value = [&](ExprId id) { return model.exprs[id].value; };
  Pose pose{.given = placement.given()};
  if (!placement.at.empty()) {
    pose.x = value(placement.at[0]);
    pose.y = value(placement.at[1]);
  }
  if (!placement.direction.empty()) {
    pose.direction = std::atan2(value(placement.direction[1]), value(placement.direction[0])) /
                     arithmetic::kRadiansPerDegree;
  }
  if (placement.turn) pose.direction = value(placement.turn);
  if (placement.radius) pose.radius = value(placement.radius);
  return pose;
}

/// From their own bodies' frames into the world.
void place_members(const Model& model, Sketch& sketch) {
  for (const EntityId id : model.entities.ids()) {
    const Entity& member = model.entities[id];
    if (!member.body || member.placement.at.empty()) continue;
    const Pose& body = sketch.poses[member.body];
    const Pose local = stated_pose(model, member.placement);
    const double cosine = arithmetic::sine(body.direction, 1);
    const double sine = arithmetic::sine(body.direction, 0);
    sketch.poses[id] = {.x = body.x + (cosine * local.x) - (sine * local.y),
                        .y = body.y + (sine * local.x) + (cosine * local.y),
                        .direction = body.direction + local.direction,
                        .given = body.given};
  }
}

/// Coincident points get an exact one's position, or else the mean of theirs.
void share_positions(const Incidence& incidence, Sketch& sketch) {
  struct Mean {
    Pose pose;
    int count = 0;
    bool exact = false;
  };
  const Model& model = incidence.model();
  Store<EntityId, Mean> means(model.entities.size());
  for (const EntityId id : model.entities.ids()) {
    const Pose& pose = sketch.poses[id];
    Mean& mean = means[incidence.representative(id)];
    if (model.entities[id].kind != EntityKind::Point || !pose.given || mean.exact) continue;
    mean.exact = model.entities[id].placement.exact && !model.entities[id].body;
    if (mean.count++ == 0 || mean.exact) mean.pose = pose;
    mean.pose.x += (pose.x - mean.pose.x) / mean.count;
    mean.pose.y += (pose.y - mean.pose.y) / mean.count;
  }
  for (const EntityId id : model.entities.ids()) {
    const Mean& mean = means[incidence.representative(id)];
    if (mean.count > 0) sketch.poses[id] = mean.pose;
  }
}

/// Takes the size from the dimensions too, since the sketch may be missing or out of scale.
void find_extent(const Model& model, Sketch& sketch) {
  std::array low{HUGE_VAL, HUGE_VAL};
  std::array high{-HUGE_VAL, -HUGE_VAL};
  double size = 0;
  double far = 0;
  const auto cover = [&](const Pose& pose) {
    low = {std::min(low[0], pose.x), std::min(low[1], pose.y)};
    high = {std::max(high[0], pose.x), std::max(high[1], pose.y)};
  };
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    size = std::max(size, 2 * sketch.poses[id].radius);
    if (!entity.built_in() && !entity.placement.at.empty()) cover(sketch.poses[id]);
    for (const EntityId part : entity.parts) {
      if (model.entities[part].built_in()) cover(sketch.poses[part]);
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
    sketch.center = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2};
    size = std::max(size, std::hypot(high[0] - low[0], high[1] - low[1]));
    far = std::max({far, std::abs(sketch.center[0]), std::abs(sketch.center[1])});
  }
  if (size == 0) size = far;
  sketch.size = size > 0 ? std::max(size, 1e-9 * far) : 1;
}

void take_radii_from_dimensions(const Model& model, Sketch& sketch) {
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (constraint.candidate || !dimensioning || dimensioning.measurement->entities.size() != 1) continue;
    const EntityId id = dimensioning.measurement->entities[0];
    if (model.entities[id].kind != EntityKind::Circle || sketch.poses[id].given) continue;
    const double value = model.exprs[dimensioning.value].value;
    sketch.poses[id].radius = dimensioning.measurement->measurement->name == "diameter" ? value / 2 : value;
  }
}

}  // namespace

Sketch read_sketch(const Incidence& incidence, std::uint64_t seed) {
  const Model& model = incidence.model();
  Sketch sketch;
  for (const Entity& entity : model.entities) sketch.poses.add(stated_pose(model, entity.placement));
  place_members(model, sketch);
  share_positions(incidence, sketch);
  find_extent(model, sketch);
  for (const EntityId id : model.entities.ids()) {
    Pose& pose = sketch.poses[id];
    if (pose.given) continue;
    const Entity& entity = model.entities[id];
    const Entity& named =
        entity.kind == EntityKind::Point ? model.entities[incidence.representative(id)] : entity;
    pose = {.x = sketch.center[0] + (sketch.size * guess(named, seed, 0)),
            .y = sketch.center[1] + (sketch.size * guess(named, seed, 1)),
            .radius = sketch.size * 0.25 * (1 + guess(named, seed, 2)),
            .direction = 360 * guess(named, seed, 3)};
  }
  if (std::ranges::find(model.entities, EntityKind::Body, &Entity::kind) != model.entities.end()) {
    place_members(model, sketch);
    share_positions(incidence, sketch);
  }
  take_radii_from_dimensions(model, sketch);
  return sketch;
}

Sketch shake(const Incidence& incidence, Sketch sketch, double amount, std::uint64_t seed) {
  const Model& model = incidence.model();
  for (const EntityId id : model.entities.ids()) {
    const Entity& named = model.entities[incidence.representative(id)];
    if (named.kind != EntityKind::Point || (named.placement.exact && !named.body)) continue;
    sketch.poses[id].x += 2 * amount * sketch.size * guess(named, seed, 0);
    sketch.poses[id].y += 2 * amount * sketch.size * guess(named, seed, 1);
  }
  return sketch;
}

}  // namespace gcs
