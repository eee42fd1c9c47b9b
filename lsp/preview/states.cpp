#include "lsp/preview/states.h"

#include <algorithm>
#include <array>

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
  for (const Measure& measure : model.measures) {
    for (const ExprId part : measured_parts(model, measure.value))
      subjects[measure.statement].append(model.exprs[part].entities);
  }
  return subjects;
}

Store<StatementId, bool> conflicting_statements(const compiler::Compilation& compilation) {
  const auto& statements = compilation.model.statements;
  Store<StatementId, bool> conflicting(statements.size());
  const auto mark = [&](const Origin& origin) {
    const auto after = std::ranges::upper_bound(statements, origin, {}, &Statement::origin);
    if (after != statements.begin()) conflicting[StatementId(after - statements.begin() - 1)] = true;
  };
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    if (diagnostic.code != Code::Conflict && diagnostic.code != Code::Unsolvable) continue;
    mark(diagnostic.origin);
    for (const Note& note : diagnostic.related) mark(note.origin);
  }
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
