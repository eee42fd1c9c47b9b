#include "compiler/model/model.h"

#include <algorithm>

namespace gcs::inline model {

IdRange<EntityId> Model::members_of(EntityId body) const {
  EntityId end(body.index + 1);
  while (end.index < entities.size() && entities[end].body == body) ++end.index;
  return {body.index + 1, end.index};
}

llvm::SmallVector<ExprId, 8> measured_parts(const Model& model, ExprId root) {
  llvm::SmallVector<ExprId, 8> parts;
  const auto visit = [&](ExprId id) {
    if (id && model.exprs[id].measured) parts.push_back(id);
  };
  visit(root);
  for (std::size_t next = 0; next < parts.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    const Expr& expr = model.exprs[parts[next]];
    visit(expr.left);
    visit(expr.right);
  }
  std::ranges::sort(parts);
  return parts;
}

llvm::SmallVector<EntityId, 8> entities_named(const Model& model, const Constraint& constraint) {
  llvm::SmallVector<EntityId, 8> named(constraint.operands.begin(), constraint.operands.end());
  for (const ExprId side : {constraint.left, constraint.right}) {
    for (const ExprId part : measured_parts(model, side)) named.append(model.exprs[part].entities);
  }
  return named;
}

Sides sides_of(const Model& model, const Constraint& constraint) {
  if (constraint.relation != nullptr || !constraint.right) return {};
  if (!model.exprs[constraint.right].measured) return {constraint.left, constraint.right};
  return model.exprs[constraint.left].measured ? Sides{} : Sides{constraint.right, constraint.left};
}

}  // namespace gcs::inline model
