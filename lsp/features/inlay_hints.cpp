#include <algorithm>
#include <map>

#include "lsp/features/handlers.h"
#include "lsp/workspace/solved_figure.h"

namespace gcs::lsp::features {
namespace {

bool is_literal(const Model& model, ExprId id) {
  const Expr& expr = model.exprs[id];
  return (expr.kind == ExprKind::Negate ? model.exprs[expr.left] : expr).kind == ExprKind::Number;
}

/// Of the values of a statement's instances.
std::string summary_of(std::span<const std::string> values) {
  constexpr std::size_t kMostShown = 3;
  if (std::ranges::count(values, values[0]) == std::ssize(values)) return values[0];
  return joined(values.first(std::min(values.size(), kMostShown)), std::identity()) +
         (values.size() > kMostShown ? ", …" : "");
}

}  // namespace

Json inlay_hints(const Request& request) {
  const SourceRange lines = request.lines();
  const Model& model = request.compilation().model;
  const auto end_of = [&](StatementId id) { return model.origin(id).range.end; };
  const auto is_shown = [&](StatementId id) {
    return model.origin(id).file == kMainFile && touch({end_of(id), end_of(id)}, lines);
  };

  std::map<std::uint32_t, std::vector<std::string>> values;
  for (const Param& param : model.params) {
    if (is_shown(param.statement) && !is_literal(model, param.definition))
      values[end_of(param.statement)].push_back(value_of(model, param));
  }
  if (std::ranges::any_of(model.measures, is_shown, &Measure::statement)) {
    const std::vector<std::string> measured = measured_values(request.compilation(Extra::Plan));
    for (std::size_t i = 0; i < measured.size(); ++i) {
      const StatementId statement = model.measures[MeasureId(i)].statement;
      if (is_shown(statement)) values[end_of(statement)].push_back(measured[i]);
    }
  }

  Json::array_t hints;
  for (const auto& [offset, each] : values) {
    hints.push_back(object({{"position", request.document().position(offset)},
                            {"label", "= " + summary_of(each)},
                            {"paddingLeft", true}}));
  }
  return hints;
}

}  // namespace gcs::lsp::features
