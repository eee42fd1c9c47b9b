#include <algorithm>

#include "lsp/features/handlers.h"
#include "lsp/workspace/solved_figure.h"

namespace gcs::lsp::features {
namespace {

bool is_literal(const Model& model, ExprId id) {
  const Expr& expr = model.exprs[id];
  return (expr.kind == ExprKind::Negate ? model.exprs[expr.left] : expr).kind == ExprKind::Number;
}

}  // namespace

Json inlay_hints(const Request& request) {
  const SourceRange lines = request.lines();
  const Model& model = request.compilation().model;
  const auto end_of = [&](StatementId id) { return model.origin(id).range.end; };
  const auto is_shown = [&](StatementId id) { return touch({end_of(id), end_of(id)}, lines); };

  std::vector<std::pair<std::uint32_t, std::string>> values;
  for (const Param& param : model.params) {
    if (is_shown(param.statement) && !is_literal(model, param.definition))
      values.emplace_back(end_of(param.statement), value_of(model, param));
  }
  if (std::ranges::any_of(model.measures, is_shown, &Measure::statement)) {
    const std::vector<std::string> measured = measured_values(request.compilation(Extra::Plan));
    for (std::size_t i = 0; i < measured.size(); ++i) {
      const StatementId statement = model.measures[MeasureId(i)].statement;
      if (is_shown(statement)) values.emplace_back(end_of(statement), measured[i]);
    }
  }
  std::ranges::sort(values);

  Json::array_t hints;
  for (const auto& [offset, value] : values) {
    hints.push_back(object(
        {{"position", request.document().position(offset)}, {"label", "= " + value}, {"paddingLeft", true}}));
  }
  return hints;
}

}  // namespace gcs::lsp::features
