#include "lsp/preview/values.h"

#include "compiler/model/incidence.h"

namespace gcs::lsp::preview {

Store<StatementId, std::optional<WrittenValue>> written_values(const Model& model) {
  Store<StatementId, std::optional<WrittenValue>> values(model.statements.size());
  const auto note = [&](StatementId id, WrittenValue value) {
    const Origin& origin = model.origin(id);
    const SourceRange range = model.exprs[value.expr].range;
    if (origin.file == kMainFile && !origin.instance && origin.range.begin <= range.begin &&
        range.begin < range.end && range.end <= origin.range.end)
      values[id] = value;
  };
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (dimensioning && dimensioning.value) note(constraint.statement, {dimensioning.value});
  }
  for (const Entity& entity : model.entities) {
    if (entity.is(kCircle) && entity.placement.exact) note(entity.statement, {entity.placement.radius, true});
  }
  return values;
}

}  // namespace gcs::lsp::preview
