#include "compiler/model/builder.h"

#include <llvm/ADT/ArrayRef.h>

#include <algorithm>
#include <cmath>

#include "compiler/model/arithmetic.h"
#include "compiler/model/rules.h"
#include "compiler/support/path.h"

namespace gcs::inline model {
namespace {

template <class IdType, class T>
std::vector<IdType> ids_by(const Store<IdType, T>& items, auto key) {
  auto ids = mapped(items.ids(), [&](IdType id) { return id; });
  std::ranges::stable_sort(ids, {}, key);
  return ids;
}

bool are_distinct(llvm::SmallVector<EntityId, 3> operands) {
  const std::size_t count = operands.size();
  sort_unique(operands);
  return operands.size() == count;
}

}  // namespace

double Summand::divisor() const {
  const double whole = std::round(1 / std::abs(factor));
  return !is_number() && whole > 1 && whole <= 12 && std::abs((whole * std::abs(factor)) - 1) < 1e-12 ? whole
                                                                                                      : 0;
}

Origin ModelBuilder::apply(const Change& change) {
  return model_.origin(std::visit([&](const auto& own) { return make(own); }, change));
}

StatementId ModelBuilder::add_statement(StatementId after) {
  Origin origin = model_.origin(after);
  origin.range.begin = origin.range.end;
  origin.instance = {};
  origin.addition = static_cast<std::uint32_t>(model_.statements.size());
  anchors_.push_back(after);
  return model_.statements.add({origin});
}

void ModelBuilder::add_entity(StatementId after, Entity entity) {
  entity.statement = add_statement(after);
  Origin& origin = model_.statements[entity.statement].origin;
  // What follows a body's opening is in the body, if only its closing brace.
  if (entity.body)
    origin.instance = model_.origin(StatementId(model_.entities[entity.body].statement.index + 1)).instance;
  entity.origin = origin;
  model_.entities.add(std::move(entity));
}

StatementId ModelBuilder::checked(Constraint& constraint) {
  const Sides sides = sides_of(model_, constraint);
  std::string fault = sides && !std::isfinite(model_.exprs[sides.value].value)
                          ? "this has no value"
                          : broken_bound(model_, constraint);
  if (fault.empty()) return constraint.statement;
  diagnostics_.push_back({Code::Value, model_.origin(constraint.statement), std::move(fault)});
  return std::exchange(constraint.statement, {});
}

ExprId ModelBuilder::measure(const MeasurementKind& kind, llvm::SmallVector<EntityId, 3> operands) {
  return model_.exprs.add({.kind = ExprKind::Measurement,
                           .measured = true,
                           .measurement = &kind,
                           .entities = std::move(operands),
                           .dimension = kind.dimension});
}

ExprId ModelBuilder::name(ParamId id) {
  Param& param = model_.params[id];
  param.used = true;
  const Expr& definition = model_.exprs[param.definition];
  return model_.exprs.add({.kind = ExprKind::Param,
                           .param = id,
                           .value = param.setting.value_or(definition.value),
                           .dimension = definition.dimension});
}

ExprId ModelBuilder::combine(ExprKind kind, ExprId left, ExprId right) {
  const Expr& a = model_.exprs[left];
  const Expr& b = model_.exprs[right ? right : left];
  return model_.exprs.add({.kind = kind,
                           .measured = a.measured || b.measured,
                           .left = left,
                           .right = right,
                           .value = evaluate(kind, a.value, b.value),
                           .dimension = a.dimension ? a.dimension : b.dimension});
}

ExprId ModelBuilder::add_up(const Sum& sum) {
  ExprId total;
  for (const Summand& summand : sum) {
    const double size = std::abs(summand.factor);
    ExprId term;
    if (summand.is_number()) {
      term = number(size);
    } else if (summand.measurement.empty()) {
      term = summand.param ? name(summand.param) : copy(model_, summand.expr);
    } else {
      const MeasurementKind& kind = *find_measurement(summand.measurement);
      llvm::SmallVector<EntityId, 3> operands = summand.operands;
      fit_operands(model_, kind.signatures, operands);
      term = measure(kind, std::move(operands));
    }
    if (summand.divisor() > 0) {
      term = combine(ExprKind::Divide, term, number(summand.divisor()));
    } else if (size != 1 && !summand.is_number()) {
      term = combine(ExprKind::Multiply, number(size), term);
    }
    const bool is_negative = summand.factor < 0;
    total = total         ? combine(is_negative ? ExprKind::Subtract : ExprKind::Add, total, term)
            : is_negative ? combine(ExprKind::Negate, term, {})
                          : term;
  }
  return total;
}

StatementId ModelBuilder::make(const AddConstraint& change) {
  auto [name, operands, value, formula, new_param] = change.constraint;
  if (value && !new_param.empty()) {
    const StatementId statement = add_statement(change.place.after);
    formula = {{.param = model_.params.add({.name = std::move(new_param),
                                            .definition = number(*value),
                                            .bare = true,
                                            .statement = statement,
                                            .origin = model_.origin(statement)})}};
  }
  Constraint constraint{.relation = find_relation(name),
                        .candidate = change.candidate,
                        .statement = add_statement(change.place.after)};
  const RelationKind* relation = constraint.relation;
  const MeasurementKind* measurement = relation == nullptr ? find_measurement(name) : nullptr;
  const bool fits = relation != nullptr
                        ? fit_operands(model_, relation->signatures, operands) &&
                              !first_unsketched(model_, *relation, operands)
                        : measurement != nullptr && fit_operands(model_, measurement->signatures, operands) &&
                              (value || !formula.empty() || change.candidate);
  // Only the reading of a text adds the operands that these need beside their own.
  const bool needs_more =
      fits && (name == "symmetric"      ? !model_.entities[operands[0]].is(kPoint)
               : measurement != nullptr ? measurement->reads != MeasurementKind::Reads::Entities
                                        : relation->margin != nullptr);
  if (!fits || needs_more || !are_distinct(operands)) {
    diagnostics_.push_back({Code::Type, model_.origin(constraint.statement), "this does not apply here"});
    return constraint.statement;
  }
  if (relation != nullptr) {
    constraint.operands = std::move(operands);
  } else {
    constraint.left = measure(*measurement, std::move(operands));
    // A bare param takes the dimension of its first use.
    for (const Summand& summand : formula) {
      if (summand.param && !model_.params[summand.param].used)
        model_.params[summand.param].dimension = measurement->dimension;
    }
    constraint.right = value && formula.empty() ? number(*value) : add_up(formula);
  }
  return checked(model_.constraints[model_.constraints.add(std::move(constraint))]);
}

// A sum may be as long as the file, so this does not recurse.
ExprId ModelBuilder::copy(const Model& from, ExprId id) {
  if (!id) return id;
  std::vector<ExprId> parts{id};
  for (std::size_t next = 0; next < parts.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    for (const ExprId operand : {from.exprs[parts[next]].left, from.exprs[parts[next]].right}) {
      if (operand) parts.push_back(operand);
    }
  }
  sort_unique(parts);
  const std::size_t first = model_.exprs.size();
  const auto copy_of = [&](ExprId part) {
    return part ? ExprId(first + (std::ranges::lower_bound(parts, part) - parts.begin())) : part;
  };
  for (const ExprId part : parts) {
    Expr expr = from.exprs[part];
    expr.left = copy_of(expr.left);
    expr.right = copy_of(expr.right);
    model_.exprs.add(std::move(expr));
  }
  return copy_of(id);
}

StatementId ModelBuilder::make(const CopyConstraint& change) {
  Constraint constraint = change.from->constraints[change.constraint];
  constraint.left = copy(*change.from, constraint.left);
  constraint.right = copy(*change.from, constraint.right);
  constraint.candidate = false;
  constraint.statement = add_statement(change.place.after);
  return model_.constraints[model_.constraints.add(std::move(constraint))].statement;
}

StatementId ModelBuilder::make(const EnforceCandidate& change) {
  Constraint& constraint = model_.constraints[change.constraint];
  constraint.candidate = false;
  if (change.value) constraint.right = number(*change.value);
  return checked(constraint);
}

StatementId ModelBuilder::make(const RemoveConstraint& change) {
  return std::exchange(model_.constraints[change.constraint].statement, {});
}

StatementId ModelBuilder::make(const SetValue& change) {
  Constraint& constraint = model_.constraints[change.constraint];
  ExprId& value = model_.exprs[constraint.left].measured ? constraint.right : constraint.left;
  value = number(change.value);
  return checked(constraint);
}

StatementId ModelBuilder::make(const TurnIntoMeasure& change) {
  const Constraint& constraint = model_.constraints[change.constraint];
  model_.statements[constraint.statement].label.clear();
  model_.measures.add({change.name, sides_of(model_, constraint).measured, constraint.statement,
                       model_.origin(constraint.statement)});
  return make(RemoveConstraint{change.constraint});
}

void ModelBuilder::order_statements() {
  const auto anchor = [&](StatementId id) {
    return id.index < old_statements_ ? id : anchors_[id.index - old_statements_];
  };
  const auto new_ids = model_.statements.rearrange(ids_by(model_.statements, anchor));
  const auto renumber = [&](auto& items) {
    for (auto& item : items) item.statement = item.statement ? new_ids[item.statement] : item.statement;
  };
  renumber(model_.params);
  renumber(model_.entities);
  renumber(model_.constraints);
  renumber(model_.measures);
  renumber(model_.limits);
  if (model_.space_statement) model_.space_statement = new_ids[model_.space_statement];
}

// As a file is read: in the order of their declarations, but each after its body and its parts.
void ModelBuilder::order_entities() {
  Store<EntityId, Entity>& entities = model_.entities;
  std::vector<EntityId> order;
  Store<EntityId, bool> listed(entities.size());
  const auto list = [&](const auto& self, EntityId id) {
    if (!id || listed[id]) return;
    listed[id] = true;
    self(self, entities[id].body);
    for (const EntityId part : entities[id].parts) self(self, part);
    order.push_back(id);
  };
  const auto declaration = [&](EntityId id) {
    return std::tuple(!entities[id].built_in(), entities[id].statement, entities[id].origin.range.begin);
  };
  for (const EntityId id : ids_by(entities, declaration)) list(list, id);

  const auto new_ids = entities.rearrange(order);
  const auto renumber = [&](llvm::MutableArrayRef<EntityId> ids) {
    for (EntityId& id : ids) id = id ? new_ids[id] : id;
  };
  for (Entity& entity : entities) {
    renumber(entity.parts);
    renumber(entity.body);
  }
  for (Constraint& constraint : model_.constraints) renumber(constraint.operands);
  for (Expr& expr : model_.exprs) renumber(expr.entities);
}

Model ModelBuilder::finish() && {
  if (!anchors_.empty()) order_statements();
  if (model_.entities.size() > old_entities_) order_entities();
  // Those that were taken out have no statement, and so come last.
  std::ranges::stable_sort(model_.constraints, {}, &Constraint::statement);
  model_.constraints.resize(model_.constraints.size() -
                            std::ranges::count(model_.constraints, StatementId(), &Constraint::statement));
  std::ranges::stable_sort(model_.measures, {}, &Measure::statement);
  model_.floating = !refers_to_world(model_);
  return std::move(model_);
}

void ModelBuilder::sketch_at(EntityId id, const Vec3& at) {
  if (!model_.entities[id].is(kPoint | kind_set(EntityKind::Body)) || model_.entities[id].placement.exact)
    return;
  llvm::SmallVector<ExprId, 3> tuple;
  for (int axis = 0; axis < model_.space; ++axis) tuple.push_back(number(at[axis]));
  model_.entities[id].placement.at = std::move(tuple);
}

FreshNames::FreshNames(const Model& model) {
  for (const Entity& entity : model.entities) {
    take(entity.name);
    take(std::string(stem_of(Path(entity.name).steps().front())));
  }
  for (const Instance& instance : model.instances) take(instance.name);
  for (const Param& param : model.params) take(param.name);
  for (const Measure& measure : model.measures) take(measure.name);
  for (const Statement& statement : model.statements) take(statement.label);
}

}  // namespace gcs::inline model
