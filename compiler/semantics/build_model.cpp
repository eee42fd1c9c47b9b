#include "compiler/semantics/build_model.h"

#include <algorithm>
#include <string>
#include <utility>

#include "compiler/model/rules.h"
#include "compiler/semantics/build_context.h"
#include "compiler/semantics/expression_builder.h"
#include "compiler/semantics/names.h"
#include "compiler/semantics/passes.h"
#include "compiler/support/encoding.h"
#include "compiler/syntax/scanner.h"

namespace gcs::semantics {
namespace {

constexpr std::size_t kMaxNames = 1000000;

/// A body is an instance, which holds its members and its closing brace.
void list_statements(BuildContext& context) {
  Model& model = context.model;
  model.statements.reserve(context.tree.statements.size());
  context.statements.reserve(context.tree.statements.size());
  llvm::DenseMap<std::uint32_t, InstanceId> instance_of_body;
  std::vector<InstanceId> open;
  for (const syntax::StatementIndex index : context.tree.statements.ids()) {
    const syntax::StatementSyntax& written = context.tree.statements[index];
    const SourceRange name = written.names ? context.tree[written.names].front().word : SourceRange();
    Statement statement{.origin = {written.range}};
    if (written.body) statement.origin.instance = instance_of_body[written.body.index];
    if (written.kind == syntax::StatementKind::Constraint && written.names) {
      statement.label = composed(context.source.text(name));
    } else if (written.kind == syntax::StatementKind::Body) {
      open.push_back(model.instances.add(
          {composed(context.source.text(name)), {.range = name, .instance = statement.origin.instance}}));
      instance_of_body[index.index] = open.back();
    } else if (written.kind == syntax::StatementKind::BodyEnd && !open.empty()) {
      statement.origin.instance = open.back();
      open.pop_back();
    }
    context.statements.add(model.statements.add(std::move(statement)));
  }
}

/// Marks what the statements with errors name or seem to mean, and its parts.
void mark_entities_in_faulty_statements(BuildContext& context) {
  Model& model = context.model;
  const auto mark = [&](std::string_view name) {
    const SymbolId id = context.names.resolve(Path(name));
    if (id && context.names[id].entity) model.entities[context.names[id].entity].in_faulty_statement = true;
  };
  Store<StatementId, bool> sound(model.statements.size());
  for (const Entity& entity : model.entities) {
    if (entity.statement) sound[entity.statement] = true;
  }
  for (const Constraint& constraint : model.constraints) sound[constraint.statement] = true;
  for (const Measure& measure : model.measures) sound[measure.statement] = true;
  for (const StatementId id : model.statements.ids()) {
    if (sound[id]) continue;
    const std::string_view text = model.text(model.origin(id));
    syntax::Scanner scanner(text);
    for (syntax::Token token = scanner.next(); token.kind != syntax::TokenKind::End; token = scanner.next())
      mark(text.substr(token.range.begin, token.range.end - token.range.begin));
  }
  for (const Diagnostic& diagnostic : context.diagnostics) {
    for (const Fix& fix : diagnostic.fixes) {
      for (const Edit& edit : fix.edits) mark(edit.text);
    }
  }
  for (const Entity& entity : llvm::reverse(model.entities)) {
    if (!entity.in_faulty_statement) continue;
    for (const EntityId part : entity.parts) model.entities[part].in_faulty_statement = true;
    if (entity.body) model.entities[entity.body].in_faulty_statement = true;
  }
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
  declare_built_ins(context.names, context.model.space, &context.model);
  declare_names(context);
  if (context.names.size() > kMaxNames) {
    diagnostics.push_back(
        {Code::Unsupported, {}, "the file declares more than " + std::to_string(kMaxNames) + " names"});
    return {.sources = source};
  }

  ExpressionBuilder expressions(context);
  build_params(context, expressions);
  build_entities(context, expressions);
  build_constraints_and_measures(context, expressions);
  infer_bare_param_dimensions(context.model);
  context.model.floating = !refers_to_world(context.model);
  if (has_errors(diagnostics)) mark_entities_in_faulty_statements(context);

  std::ranges::stable_sort(diagnostics.begin() + earlier_count, diagnostics.end(), {},
                           [](const Diagnostic& diagnostic) { return diagnostic.origin; });
  return std::move(context.model);
}

std::vector<ConstraintId> read_candidates(Model& model, std::span<const std::string> texts) {
  std::string lines;
  for (const std::string& text : texts) lines.append("candidate ").append(text).append("\n");
  const Source source({}, lines);
  Diagnostics refusals;
  syntax::SyntaxTree tree = syntax::parse(source, refusals);
  BuildContext context{.source = source, .tree = tree, .diagnostics = refusals, .model = std::move(model)};
  declare_names_of_model(context);
  const FileId file = context.model.sources.add(source);
  const StatementId first(context.model.statements.size());
  for (const syntax::StatementSyntax& statement : tree.statements)
    context.statements.add(context.model.statements.add({.origin = {statement.range, file}}));
  ExpressionBuilder expressions(context);
  build_constraints_and_measures(context, expressions);
  model = std::move(context.model);

  std::vector<ConstraintId> read(texts.size());
  for (const ConstraintId id : model.constraints.ids()) {
    const StatementId statement = model.constraints[id].statement;
    if (statement >= first) read[statement.index - first.index] = id;
  }
  return read;
}

}  // namespace gcs::semantics
