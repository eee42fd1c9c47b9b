#include "compiler/semantics/build_model.h"

#include <algorithm>
#include <string>
#include <utility>

#include "compiler/model/vocabulary.h"
#include "compiler/semantics/bare_params.h"
#include "compiler/semantics/build_context.h"
#include "compiler/semantics/built_ins.h"
#include "compiler/semantics/constraint_builder.h"
#include "compiler/semantics/declarations.h"
#include "compiler/semantics/entity_builder.h"
#include "compiler/semantics/expression_builder.h"
#include "compiler/semantics/param_builder.h"
#include "compiler/support/composed.h"
#include "compiler/syntax/parser.h"

namespace gcs::semantics {
namespace {

constexpr std::size_t kMaxNames = 1000000;

void list_statements(BuildContext& context) {
  context.model.statements.reserve(context.tree.statements.size());
  for (const syntax::StatementSyntax& written : context.tree.statements) {
    Statement statement{.origin = {written.range}};
    if (written.kind == syntax::StatementKind::Constraint && written.names) {
      statement.label = composed(context.source.text(context.tree.root(written.names).word));
    }
    context.model.statements.add(std::move(statement));
  }
}

bool refers_to_world(const Model& model) {
  const auto has_built_in = [&](Operands entities) {
    return std::ranges::any_of(entities, [&](EntityId id) { return model.entities[id].built_in(); });
  };
  const auto is_anchored = [&](const Entity& entity) {
    if (entity.built_in() || entity.body) return false;
    return (entity.placement.exact && !entity.placement.at.empty()) || has_built_in(entity.parts);
  };
  if (std::ranges::any_of(model.entities, is_anchored)) return true;

  Store<ExprId, bool> in_world(model.exprs.size());
  const auto side_in_world = [&](ExprId id) -> bool { return id && in_world[id]; };
  for (const ExprId id : model.exprs.ids()) {
    const Expr& expr = model.exprs[id];
    in_world[id] = expr.measurement != nullptr
                       ? expr.measurement->refers_to_world || has_built_in(expr.entities)
                       : side_in_world(expr.left) || side_in_world(expr.right);
  }
  return std::ranges::any_of(model.constraints, [&](const Constraint& constraint) {
    if (constraint.candidate) return false;
    if (constraint.relation == nullptr)
      return side_in_world(constraint.left) || side_in_world(constraint.right);
    return constraint.relation->refers_to_world || has_built_in(constraint.operands);
  });
}

}  // namespace

Model build_model(const Source& source, Diagnostics& diagnostics, syntax::PatternCache* patterns) {
  const std::ptrdiff_t earlier_count = std::ssize(diagnostics);
  syntax::SyntaxTree tree = syntax::parse(source, diagnostics, patterns);
  BuildContext context{.source = source, .tree = tree, .diagnostics = diagnostics};
  context.model.exprs.reserve(tree.nodes.size());
  context.model.sources = source;
  list_statements(context);
  read_preamble(context);
  add_built_ins(context.model, context.scope);
  declare_names(context);
  if (context.scope.size() > kMaxNames) {
    diagnostics.push_back(
        {Code::Unsupported, {}, "the file declares more than " + std::to_string(kMaxNames) + " names"});
    return {};
  }

  ExpressionBuilder expressions(context);
  build_params(context, expressions);
  build_entities(context, expressions);
  build_constraints_and_measures(context, expressions);
  infer_bare_param_dimensions(context.model);
  context.model.floating = !refers_to_world(context.model);

  std::ranges::stable_sort(diagnostics.begin() + earlier_count, diagnostics.end(), {},
                           [](const Diagnostic& diagnostic) { return diagnostic.origin; });
  return std::move(context.model);
}

}  // namespace gcs::semantics
