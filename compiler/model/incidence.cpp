#include "compiler/model/incidence.h"

#include <algorithm>
#include <map>

#include "compiler/model/vocabulary.h"

namespace gcs {

Dimensioning as_dimensioning(const Model& model, const Constraint& constraint) {
  if (constraint.relation != nullptr || !constraint.right) return {};
  for (const auto& [side, other] :
       {std::pair(constraint.left, constraint.right), std::pair(constraint.right, constraint.left)}) {
    if (model.exprs[side].kind == ExprKind::Measurement && !model.exprs[other].measured) {
      return {&model.exprs[side], other};
    }
  }
  return {};
}

Incidence::Incidence(const Model& model)
    : model_(&model), same_(model.entities.size()), points_on_(model.entities.size()) {
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (entity.kind == EntityKind::Segment || entity.kind == EntityKind::Line ||
        entity.kind == EntityKind::Arc) {
      for (std::size_t i = entity.kind == EntityKind::Arc ? 1 : 0; i < entity.parts.size(); ++i) {
        put_on(entity.parts[i], id);
      }
    }
    // The origin is the first entity, and lies on each axis.
    if (entity.built_in() && entity.kind == EntityKind::Line) put_on(EntityId(0), id);
  }
  for (const Constraint& constraint : model.constraints) {
    if (!constraint.candidate) note(constraint);
  }
  index_points();
}

void Incidence::note(const Constraint& constraint) {
  if (constraint.relation != nullptr) {
    if (constraint.relation->note != nullptr) constraint.relation->note(*this, constraint.operands);
  } else if (const Dimensioning dimensioning = as_dimensioning(*model_, constraint)) {
    const auto note_zero = dimensioning.measurement->measurement->note_zero;
    if (note_zero != nullptr && model_->exprs[dimensioning.value].value == 0) {
      note_zero(*this, dimensioning.measurement->entities);
    }
  }
}

void Incidence::index_points() {
  const auto ends = [&](EntityId a, EntityId b) {
    return std::pair(std::min(representative(a), representative(b)),
                     std::max(representative(a), representative(b)));
  };
  if (!between_.empty()) {
    std::multimap<std::pair<EntityId, EntityId>, EntityId> middles;
    for (const Between& between : between_) middles.emplace(ends(between.a, between.b), between.point);
    for (const EntityId id : model_->entities.ids()) {
      const Entity& line = model_->entities[id];
      if (line.parts.size() != 2) continue;
      const auto [first, last] = middles.equal_range(ends(line.parts[0], line.parts[1]));
      for (auto middle = first; middle != last; ++middle) put_on(middle->second, id);
    }
  }
  for (const auto& [point, curve] : stated_) {
    points_on_[representative(curve)].emplace_back(representative(point), point);
  }
  for (auto& points : points_on_) std::ranges::sort(points);
}

llvm::SmallVector<EntityId, 2> Incidence::shared_points(EntityId a, EntityId b) const {
  const auto* few = &points_on_[representative(a)];
  const auto* many = &points_on_[representative(b)];
  if (few->size() > many->size()) std::swap(few, many);
  llvm::SmallVector<EntityId, 2> shared;
  for (const auto& [same, point] : *few) {
    if (std::ranges::binary_search(*many, same, {}, &Member::first)) shared.push_back(point);
  }
  return shared;
}

}  // namespace gcs
