#include "compiler/model/incidence.h"

#include <algorithm>
#include <array>
#include <map>

#include <llvm/ADT/STLExtras.h>
#include "compiler/model/vocabulary.h"
#include "solver/triple.h"

namespace gcs::inline model {

namespace {

bool has_param(const Model& model, ExprId root) {
  for (llvm::SmallVector<ExprId, 8> open{root}; !open.empty();) {
    const Expr& expr = model.exprs[open.pop_back_val()];
    if (expr.kind == ExprKind::Param) return true;
    for (const ExprId operand : {expr.left, expr.right}) {
      if (operand) open.push_back(operand);
    }
  }
  return false;
}

}  // namespace

Dimensioning as_dimensioning(const Model& model, const Constraint& constraint) {
  const Sides sides = sides_of(model, constraint);
  if (!sides || model.exprs[sides.measured].kind != ExprKind::Measurement) return {};
  return {&model.exprs[sides.measured], sides.value};
}

Incidence::Incidence(const Model& model)
    : model_(&model),
      same_(model.entities.size()),
      aligned_(model.space == 3 ? model.entities.size() : 0),
      points_on_(model.entities.size()) {
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    // An arc's first part is its centre.
    for (const EntityId part : llvm::drop_begin(entity.parts, entity.is(kArc) ? 1 : 0)) {
      if (entity.is_through_points()) put_on(part, id);
    }
    // The origin is the first entity, and lies on each axis and plane.
    if (entity.built_in() && entity.kind != EntityKind::Point) put_on(EntityId(0), id);
  }
  for (const Constraint& constraint : model.constraints) {
    if (!constraint.candidate) note(constraint);
  }
  index_points();
  if (model.space == 3) align_exact_directions();
}

void Incidence::align_exact_directions() {
  std::map<std::pair<EntityId, std::array<double, 3>>, EntityId> first_along;
  for (const EntityId id : model_->entities.ids()) {
    const Entity& entity = model_->entities[id];
    const auto& direction = entity.placement.direction;
    if (!entity.placement.exact || (direction.empty() && !entity.is(kFrame)) ||
        entity.kind == EntityKind::Body)
      continue;
    // Frames that are parallel only for the params' defaults must not pass for a joint's.
    const auto varies = [&](ExprId part) { return has_param(*model_, part); };
    if (entity.is(kFrame) && std::ranges::any_of(direction, varies)) continue;
    const Vec3 unit = direction.empty() ? kUnturned.z : normalized(model_->vector_of(direction));
    const Vec3 key = unit.map([](double value) { return std::round(1e9 * value); });
    const auto either = std::max(std::array{key.x, key.y, key.z}, std::array{-key.x, -key.y, -key.z});
    align(id, first_along.try_emplace({entity.body, either}, id).first->second);
  }
}

void Incidence::note(const Constraint& constraint) {
  if (constraint.relation != nullptr) {
    if (constraint.relation->note != nullptr) constraint.relation->note(*this, constraint.operands);
  } else if (const Dimensioning dimensioning = as_dimensioning(*model_, constraint)) {
    const auto note_zero = dimensioning.measurement->measurement->note_zero;
    if (note_zero != nullptr && model_->exprs[dimensioning.value].value == 0) {
      note_zero(*this, dimensioning.measurement->entities, !has_param(*model_, dimensioning.value));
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
      if (!line.is_edge()) continue;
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

}  // namespace gcs::inline model
