#include "compiler/compiler.h"

#include <algorithm>

#include "compiler/model/build_model.h"
#include "compiler/planning/emission.h"
#include "compiler/planning/search.h"
#include "compiler/planning/step_words.h"
#include "solver/verdict.h"

namespace gcs {
namespace {

void refuse_unsupported(const Model& model, Diagnostics& diagnostics) {
  if (model.space == 3) {
    diagnostics.push_back({Code::Unsupported, model.statements[model.space_statement].range,
                           "3D figures cannot be solved yet"});
    return;
  }
  for (const Entity& entity : model.entities) {
    if (entity.kind == EntityKind::Body)
      diagnostics.push_back({Code::Unsupported, entity.name_range, "bodies cannot be solved yet"});
  }
}

Diagnostic describe(const SearchResult& result) {
  const Construction& construction = *result.attempt.construction;
  const Model& model = *construction.graph.model;
  const Fault& fault = *result.attempt.fault;
  const Condition& condition = fault.condition;
  const bool disagrees = condition.kind == CheckKind::Agrees || condition.kind == CheckKind::AgreesAngle;
  Diagnostic diagnostic{.code = disagrees ? Code::Conflict : Code::Unsolvable, .message = fault.message};
  if (fault.message.empty()) {
    diagnostic.message = describe_failure(condition.kind, Narration(construction).subject(condition),
                                          condition.term.value(), model.unit);
  }
  if (condition.of_measure) diagnostic.code = Code::Value;
  std::vector<StatementId> statements = statements_of(construction, condition);
  if (statements.empty()) return diagnostic;
  diagnostic.range = model.statements[statements.back()].range;
  statements.pop_back();
  for (const StatementId id : statements)
    diagnostic.related.push_back({model.statements[id].range, "this takes part"});
  return diagnostic;
}

}  // namespace

Compilation compile(const Source& source, const CompileOptions& options) {
  Compilation compilation;
  compilation.model = build_model(source, compilation.diagnostics);
  refuse_unsupported(compilation.model, compilation.diagnostics);
  if (has_errors(compilation.diagnostics)) return compilation;

  const Incidence incidence(compilation.model);
  const SearchResult result = search(incidence, {.method = options.method});
  if (result.attempt.fault) {
    compilation.diagnostics.push_back(describe(result));
  } else {
    compilation.plan = emit_plan(*result.attempt.construction, source);
  }
  return compilation;
}

}  // namespace gcs
