#include "lsp/preview/states.h"

#include <array>
#include <set>

#include "lsp/workspace/solved_figure.h"

namespace gcs::lsp::preview {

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
  const auto add_measured = [&](StatementId statement, ExprId value) {
    for (const ExprId part : measured_parts(model, value))
      subjects[statement].append(model.exprs[part].entities);
  };
  for (const Measure& measure : model.measures) add_measured(measure.statement, measure.value);
  for (const Limit& limit : model.limits) {
    add_measured(limit.statement, limit.found);
    add_measured(limit.statement, limit.bound);
  }
  return subjects;
}

Store<StatementId, bool> conflicting_statements(const compiler::Compilation& compilation) {
  const auto& statements = compilation.model.statements;
  Store<StatementId, bool> conflicting(statements.size());
  std::set<Origin> blamed;
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    if (diagnostic.code != Code::Conflict && compiler::status_of(diagnostic) != compiler::Status::Unsolvable)
      continue;
    blamed.insert(diagnostic.origin);
    for (const Note& note : diagnostic.related) blamed.insert(note.origin);
  }
  for (const StatementId id : statements.ids()) conflicting[id] = blamed.contains(statements[id].origin);
  return conflicting;
}

Store<EntityId, State> states_of(const compiler::Compilation& compilation, const Subjects& subjects,
                                 const Store<StatementId, bool>& conflicting) {
  const Model& model = compilation.model;
  Store<EntityId, State> states(model.entities.size());
  const auto motions = motions_of(compilation);
  for (const EntityId id : model.entities.ids())
    states[id] = motions[id].empty() ? State::Fixed : State::Free;
  for (const StatementId statement : subjects.ids()) {
    if (!conflicting[statement]) continue;
    for (const EntityId id : subjects[statement]) states[id] = State::Conflict;
  }
  return states;
}

}  // namespace gcs::lsp::preview
