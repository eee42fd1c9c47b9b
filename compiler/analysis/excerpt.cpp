#include "compiler/analysis/excerpt.h"

#include <llvm/ADT/DenseMap.h>

#include <algorithm>

#include "compiler/model/vocabulary.h"

#include "compiler/model/rules.h"

namespace gcs::analysis {
namespace {

class Copier {
 public:
  Copier(const Model& from, const std::vector<EntityId>& entities) : from_(from), entities_(entities) {
    to_.space = from.space;
    to_.unit = from.unit;
    for (const EntityId id : entities) copy_entity(from.entities[id]);
  }

  void copy_constraint(Constraint constraint) {
    for (EntityId& operand : constraint.operands) operand = use(operand);
    constraint.left = copy(constraint.left);
    constraint.right = copy(constraint.right);
    constraint.candidate = false;
    to_.constraints.add(std::move(constraint));
  }
  void copy_measure(ExprId value) { to_.measures.add({.name = "this", .value = copy(value)}); }
  Model finish() {
    to_.floating = !refers_to_world(to_);
    return std::move(to_);
  }

 private:
  EntityId use(EntityId id) const {
    return EntityId(std::ranges::lower_bound(entities_, id) - entities_.begin());
  }

  void copy_entity(Entity entity) {
    for (EntityId& part : entity.parts) part = use(part);
    if (entity.body) entity.body = use(entity.body);
    Placement& placement = entity.placement;
    for (ExprId& expr : placement.at) expr = copy(expr);
    for (ExprId& expr : placement.direction) expr = copy(expr);
    for (ExprId& expr : placement.x_axis) expr = copy(expr);
    placement.radius = copy(placement.radius);
    placement.turn = copy(placement.turn);
    to_.entities.add(std::move(entity));
  }

  ExprId copy(ExprId root) {
    llvm::SmallDenseMap<std::uint32_t, ExprId> copies;
    const auto operand = [&](ExprId id) {
      if (!id) return id;
      const Expr& expr = from_.exprs[id];
      return expr.measured ? copies[id.index]
                           : to_.exprs.add({.value = expr.value, .dimension = expr.dimension});
    };
    for (const ExprId id : measured_parts(from_, root)) {
      Expr expr = from_.exprs[id];
      expr.left = operand(expr.left);
      expr.right = operand(expr.right);
      for (EntityId& entity : expr.entities) entity = use(entity);
      copies[id.index] = to_.exprs.add(std::move(expr));
    }
    return operand(root);
  }

  const Model& from_;
  const std::vector<EntityId>& entities_;
  Model to_;
};

}  // namespace

Excerpt::Excerpt(Model model, std::vector<EntityId> originals)
    : model_(std::make_unique<Model>(std::move(model))),
      originals_(std::move(originals)),
      incidence_(*model_) {}

Sketch Excerpt::part_of(const Sketch& whole) const {
  Sketch sketch = read_sketch(incidence_);
  for (const EntityId id : model_->entities.ids()) sketch.geometry[id] = whole.geometry[original(id)];
  return sketch;
}

void Excerpt::put_back(const Sketch& own, Sketch& whole) const {
  for (const EntityId id : model_->entities.ids()) whole.geometry[original(id)] = own.geometry[id];
}

StatementIndex::StatementIndex(const Model& model)
    : model_(model),
      constraints_(model.statements.size()),
      entities_(model.statements.size()),
      statements_at_(model.entities.size()),
      drawn_from_(model.entities.size()) {
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (entity.is_through_points()) drawn_from_[std::ranges::max(entity.parts)].push_back(id);
    if (entity.kind == EntityKind::Arc && !entity.body) index(entity.statement, {id});
  }
  for (const Constraint& constraint : model.constraints) {
    constraints_[constraint.statement] = &constraint;
    index(constraint.statement, entities_named(model, constraint));
  }
  std::ranges::sort(all_);
}

void StatementIndex::index(StatementId statement, llvm::SmallVector<EntityId, 8> named) {
  for (std::size_t next = 0; next < named.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    const Entity& entity = model_.entities[named[next]];
    named.append(entity.parts);
    if (entity.body) named.push_back(entity.body);
  }
  sort_unique(named);
  entities_[statement].assign(named);
  if (constraints_[statement] != nullptr && constraints_[statement]->candidate) return;
  all_.push_back(statement);
  for (const EntityId id : named) {
    if (!model_.entities[id].placement.exact || model_.entities[id].body)
      statements_at_[id].push_back(statement);
  }
}

std::vector<EntityId> StatementIndex::entities_for(const Request& request) const {
  std::vector<EntityId> entities;
  for (const EntityId id : model_.entities.ids()) {
    if (!request.every_entity && !model_.entities[id].built_in()) break;
    entities.push_back(id);
  }
  if (request.every_entity) return entities;
  for (const auto statements : {request.enforced, request.mentioned}) {
    for (const StatementId id : statements)
      entities.insert(entities.end(), entities_[id].begin(), entities_[id].end());
  }
  sort_unique(entities);
  std::vector<EntityId> drawn;
  const auto taken = [&](EntityId id) { return std::ranges::binary_search(entities, id); };
  for (const EntityId id : entities) {
    std::ranges::copy_if(drawn_from_[id], std::back_inserter(drawn), [&](EntityId curve) {
      return std::ranges::all_of(model_.entities[curve].parts, taken);
    });
  }
  entities.insert(entities.end(), drawn.begin(), drawn.end());
  sort_unique(entities);
  return entities;
}

Excerpt StatementIndex::excerpt(const Request& request) const {
  std::vector<EntityId> entities = entities_for(request);
  Copier copier(model_, entities);
  Group enforced(request.enforced.begin(), request.enforced.end());
  sort_unique(enforced);
  for (const StatementId id : enforced) {
    if (constraints_[id] != nullptr) copier.copy_constraint(*constraints_[id]);
  }
  if (request.measured) copier.copy_measure(request.measured);
  Model model = copier.finish();
  return {std::move(model), std::move(entities)};
}

void StatementIndex::grow(Group& group, std::size_t size,
                          llvm::function_ref<bool(StatementId)> is_excluded) const {
  llvm::DenseSet<std::uint32_t> taken;
  llvm::DenseSet<std::uint32_t> visited;
  for (const StatementId id : group) taken.insert(id.index);
  for (std::size_t next = 0; next < group.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    for (const EntityId entity : entities_[group[next]]) {
      if (!visited.insert(entity.index).second) continue;
      for (const StatementId id : statements_at_[entity]) {
        if (group.size() >= size) return;
        if (!is_excluded(id) && taken.insert(id.index).second) group.push_back(id);
      }
    }
  }
}

Group without(Group group, StatementId statement) {
  std::erase(group, statement);
  return group;
}

}  // namespace gcs::analysis
