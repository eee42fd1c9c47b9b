#include "lsp/preview_states.h"

#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <array>
#include <optional>

#include "compiler/gcsc/plan_words.h"
#include "compiler/model/incidence.h"

namespace gcs::lsp {
namespace {

/// A plan says what a step builds only in words, such as "A, B and the radius of c". The last word of each
/// item is a name, but for the "7 more" that ends a long list.
llvm::SmallVector<llvm::StringRef, 4> names_in(llvm::StringRef list) {
  llvm::SmallVector<llvm::StringRef, 4> names;
  const auto [head, last] = list.rsplit(" and ");
  head.split(names, ", ");
  if (!std::string_view(last).ends_with(" more")) names.push_back(last);
  for (llvm::StringRef& name : names) name = name.substr(name.rfind(' ') + 1);
  return names;
}

}  // namespace

std::string_view name_of(State state) {
  constexpr auto kNames = std::to_array<std::string_view>({"fixed", "free", "conflict"});
  return kNames[static_cast<std::size_t>(state)];
}

Subjects subjects_of(const Model& model) {
  Subjects subjects(model.statements.size());
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (!entity.built_in()) subjects[entity.statement].push_back(id);
  }
  for (const Constraint& constraint : model.constraints)
    subjects[constraint.statement].append(entities_named(model, constraint));
  for (const Measure& measure : model.measures) {
    for (const ExprId part : measured_parts(model, measure.value))
      subjects[measure.statement].append(model.exprs[part].entities);
  }
  return subjects;
}

Store<StatementId, bool> conflicting_statements(const Compilation& compilation) {
  const auto& statements = compilation.model.statements;
  Store<StatementId, bool> conflicting(statements.size());
  const auto mark = [&](SourceRange range) {
    const auto after = std::ranges::upper_bound(
        statements, range.begin, {}, [](const Statement& statement) { return statement.range.begin; });
    if (after != statements.begin()) conflicting[StatementId(after - statements.begin() - 1)] = true;
  };
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    if (diagnostic.code != Code::Conflict && diagnostic.code != Code::Unsolvable) continue;
    mark(diagnostic.range);
    for (const Note& note : diagnostic.related) mark(note.range);
  }
  return conflicting;
}

Store<EntityId, State> states_of(const Compilation& compilation, const Subjects& subjects,
                                 const Store<StatementId, bool>& conflicting) {
  const Model& model = compilation.model;
  Store<EntityId, State> states(model.entities.size());
  for (const EntityId id : compilation.free) states[id] = State::Free;
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (entity.body) states[id] = states[entity.body];
    for (const EntityId part : entity.parts) states[id] = std::max(states[id], states[part]);
  }
  for (const StatementId statement : model.statements.ids()) {
    if (!conflicting[statement]) continue;
    for (const EntityId id : subjects[statement]) states[id] = State::Conflict;
  }
  return states;
}

Store<EntityId, std::uint32_t> building_steps(const Model& model, const Plan& plan) {
  llvm::StringMap<EntityId> ids;
  for (const EntityId id : model.entities.ids()) ids[model.entities[id].name] = id;
  const Incidence incidence(model);

  // A cluster's entities are named again when it is moved, so the first step counts. An entity that a long
  // list leaves out is taken to be built with the first statement about it.
  Store<EntityId, std::optional<std::uint32_t>> named(model.entities.size());
  Store<EntityId, std::optional<std::uint32_t>> constrained(model.entities.size());
  std::uint32_t index = 0;
  const auto note = [&](auto& steps, llvm::StringRef name) {
    const EntityId id = ids.lookup(name);
    if (id && !steps[incidence.representative(id)]) steps[incidence.representative(id)] = index;
  };
  for (const Step* step : construction_steps(plan)) {
    for (const llvm::StringRef name : names_in(step->builds)) note(named, name);
    for (const std::uint32_t statement : step->statements) {
      for (const std::uint32_t entity : plan.statements[statement].entities) {
        const ShapeKind kind = plan.entities[entity].kind;
        if (kind == ShapeKind::Point) note(constrained, plan.entities[entity].name);
      }
    }
    ++index;
  }

  Store<EntityId, std::uint32_t> steps(model.entities.size());
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    const EntityId same = incidence.representative(id);
    steps[id] = named[same].value_or(entity.body ? steps[entity.body] : constrained[same].value_or(0));
    for (const EntityId part : entity.parts) steps[id] = std::max(steps[id], steps[part]);
  }
  return steps;
}

}  // namespace gcs::lsp
