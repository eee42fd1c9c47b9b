#include "compiler/model/rules.h"

#include <algorithm>
#include <numeric>

#include "compiler/model/incidence.h"
#include "compiler/support/numbers.h"

namespace gcs::inline model {
namespace {

/// Orders are tried lexicographically, so operands that could change places do not.
bool arrange(const Model& model, const Signature& signature, llvm::SmallVectorImpl<EntityId>& operands) {
  if (operands.size() != signature.operands.size()) return false;
  llvm::SmallVector<std::size_t, 3> order(operands.size());
  std::iota(order.begin(), order.end(), 0);
  const auto fits = [&](std::size_t operand, KindSet kinds) {
    return (kind_set(model.entities[operands[operand]].kind) & kinds) != 0;
  };
  while (!std::ranges::equal(order, signature.operands, fits)) {
    if (!std::ranges::next_permutation(order).found) return false;
  }
  const llvm::SmallVector<EntityId, 3> written(operands.begin(), operands.end());
  std::ranges::transform(order, operands.begin(), [&](std::size_t operand) { return written[operand]; });
  return true;
}

/// What the value of `measurement = value` must be, if it is not.
std::string bound_on(const Model& model, const Expr& measurement, double value) {
  const MeasurementKind& kind = *measurement.measurement;
  const std::string subject = std::string("a ").append(kind.name);
  switch (kind.bounds) {
    case Bounds::Any:
      return {};
    case Bounds::NotNegative:
      return value >= 0 ? "" : subject + " cannot be negative";
    case Bounds::Positive:
      return value > 0 ? "" : subject + " must be positive";
    case Bounds::Angle:
      break;
  }
  if (measurement.entities.size() == 1) {
    return value > 0 && value < 360 ? "" : "an arc sweeps more than 0 and less than 360 degrees";
  }
  if (model.space == 2) return {};
  // A right angle that was written in radians may be a rounding error too large.
  constexpr double kSlack = 1e-12;
  const auto is_plane = [&](EntityId id) { return model.entities[id].kind == EntityKind::Plane; };
  if (std::ranges::count_if(measurement.entities, is_plane) == 1) {
    return value >= 0 && value <= 90 + kSlack
               ? ""
               : "the angle between a line and a plane is from 0 to 90 degrees";
  }
  return value >= 0 && value <= 180 + kSlack ? "" : "an angle in 3D is from 0 to 180 degrees";
}

}  // namespace

bool fit_operands(const Model& model, std::span<const Signature> signatures,
                  llvm::SmallVectorImpl<EntityId>& operands) {
  return std::ranges::any_of(signatures, [&](const Signature& signature) {
    return exists_in(signature.spaces, model.space) && arrange(model, signature, operands);
  });
}

EntityId first_unsketched(const Model& model, const RelationKind& relation, Operands operands) {
  if (!relation.needs_sketch) return {};
  for (const EntityId id : operands) {
    const Entity& entity = model.entities[id];
    if (entity.body || (!entity.is_through_points() && !entity.placement.given())) return id;
    if (const EntityId part = first_unsketched(model, relation, entity.parts)) return part;
  }
  return {};
}

std::string broken_bound(const Model& model, const Constraint& constraint) {
  const Dimensioning dimensioning = as_dimensioning(model, constraint);
  if (!dimensioning) return {};
  const double value = model.exprs[dimensioning.value].value;
  const std::string bound = bound_on(model, *dimensioning.measurement, value);
  return bound.empty() ? bound : bound + ", but this is " + number_text(value, kQuotedDigits);
}

bool refers_to_world(const Model& model) {
  const auto has_built_in = [&](Operands entities) {
    return std::ranges::any_of(entities, [&](EntityId id) { return model.entities[id].built_in(); });
  };
  const auto is_anchored = [&](const Entity& entity) {
    if (entity.built_in() || entity.body) return false;
    return (entity.placement.exact && !entity.placement.at.empty()) || has_built_in(entity.parts);
  };
  if (std::ranges::any_of(model.entities, is_anchored)) return true;

  Store<ExprId, bool> in_world(model.exprs.size());
  const auto side_in_world = [&](ExprId id) -> bool { return id && in_world[id]; };
  for (const ExprId id : model.exprs.ids()) {
    const Expr& expr = model.exprs[id];
    in_world[id] = expr.measurement != nullptr
                       ? expr.measurement->refers_to_world || has_built_in(expr.entities)
                       : side_in_world(expr.left) || side_in_world(expr.right);
  }
  const auto limits_place = [&](const Limit& limit) {
    return in_world[limit.found] || in_world[limit.bound];
  };
  if (std::ranges::any_of(model.limits, limits_place)) return true;
  return std::ranges::any_of(model.constraints, [&](const Constraint& constraint) {
    if (constraint.candidate) return false;
    if (constraint.relation == nullptr)
      return side_in_world(constraint.left) || side_in_world(constraint.right);
    return constraint.relation->refers_to_world || has_built_in(constraint.operands);
  });
}

}  // namespace gcs::inline model
