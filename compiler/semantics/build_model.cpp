#include "compiler/semantics/build_model.h"

#include <algorithm>
#include <string>
#include <utility>

#include "compiler/model/rules.h"
#include "compiler/semantics/passes.h"
#include "compiler/syntax/scanner.h"

namespace gcs::semantics {
namespace {

using syntax::StatementKind;

constexpr std::size_t kMaxNames = 1000000;

/// Gives each occurrence its statement in the model, and an outline all those that it stands for.
void list_statements(BuildContext& context, ExpressionBuilder& expressions) {
  Model& model = context.model;
  Store<syntax::StatementIndex, std::uint32_t> uses(context.tree().statements.size());
  for (const Occurrence& occurrence : context.occurrences) {
    if (!occurrence.closes && context.frames[occurrence.site.frame].file == kMainFile)
      ++uses[occurrence.site.statement];
  }
  model.statements.reserve(context.occurrences.size());
  for (Occurrence& occurrence : context.occurrences) {
    const auto entered = context.enter(occurrence.site);
    const syntax::StatementSyntax& written = context.written();
    Statement statement{.origin = context.origin(written.range)};
    statement.editable = statement.origin.file == kMainFile && uses[occurrence.site.statement] <= 1;
    occurrence.statement = StatementId(model.statements.size());
    for (const SymbolId id : occurrence.symbols()) context.names[id].statement = occurrence.statement;
    Symbol* symbol = occurrence.symbol_count > 0 ? &context.names[occurrence.first_symbol] : nullptr;
    std::size_t count = 1;
    if (occurrence.closes) {
      statement.origin.instance = occurrence.closes;
      if (written.kind == StatementKind::Instance) statement.origin.range.begin = written.range.end;
    } else if (written.kind == StatementKind::Constraint && symbol != nullptr) {
      statement.label = symbol->name;
    } else if (written.kind == StatementKind::Space && !model.space_statement) {
      model.space_statement = occurrence.statement;
    } else if (written.kind == StatementKind::Instance && !occurrence.faulty &&
               symbol->kind != SymbolKind::Instance) {
      count = declare_outline(context, expressions, *symbol);
      statement.editable = false;
      statement.generated = true;
    }
    model.statements.resize(model.statements.size() + count, statement);
  }
}

/// Marks what the statements with errors name or seem to mean, and its parts.
void mark_entities_in_faulty_statements(BuildContext& context) {
  Model& model = context.model;
  // There is no telling what a faulty loop or instance would have held.
  if (model.elaborated) {
    for (Entity& entity : model.entities) entity.in_faulty_statement = true;
    return;
  }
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
  for (const Limit& limit : model.limits) sound[limit.statement] = true;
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

/// Returns false if it is too large to build.
bool build(BuildContext& context) {
  context.model.exprs.reserve(context.tree().nodes.size());
  read_preamble(context);
  declare_built_ins(context.names, context.model.space, &context.model);
  ExpressionBuilder expressions(context);
  if (!unroll(context, expressions)) return false;
  if (context.names.size() > kMaxNames) {
    context.report(Code::Unsupported, {},
                   "the file declares more than " + std::to_string(kMaxNames) + " names");
    return false;
  }
  list_statements(context, expressions);
  build_params(context, expressions);
  build_entities(context, expressions);
  build_constraints_and_measures(context, expressions);
  close_outlines(context);
  infer_bare_param_dimensions(context.model);
  context.model.floating = !refers_to_world(context.model);
  if (has_errors(context.diagnostics)) mark_entities_in_faulty_statements(context);
  return true;
}

/// Declares the entities and params that the model has already, to build more on them.
void declare_names_of_model(BuildContext& context) {
  const auto declare = [&](const std::string& name, SymbolKind kind) -> Symbol& {
    Symbol* symbol = nullptr;
    const Path path(name);
    for (const llvm::StringRef step : path.steps()) {
      symbol = context.names
                   .declare({.name = step.str(),
                             .kind = SymbolKind::Instance,
                             .owner = symbol != nullptr ? symbol->id : SymbolId(),
                             .progress = Progress::Built})
                   .first;
    }
    symbol->kind = kind;
    return *symbol;
  };
  const Model& model = context.model;
  for (const EntityId id : model.entities.ids()) {
    Symbol& symbol = declare(model.entities[id].name, SymbolKind::Entity);
    symbol.entity_kind = model.entities[id].kind;
    symbol.entity = id;
  }
  for (const ParamId id : model.params.ids()) declare(model.params[id].name, SymbolKind::Param).param = id;
}

}  // namespace

Model build_model(const Source& source, Diagnostics& diagnostics, const BuildOptions& options) {
  const std::ptrdiff_t earlier_count = std::ssize(diagnostics);
  BuildContext context{.diagnostics = diagnostics, .options = options};
  load_modules(context, source);
  context.names = Names(context.tree().statements.size());
  Model& model = context.model;
  if (!build(context)) {
    model = {.sources = std::move(model.sources),
             .imports = std::move(model.imports),
             .instances = std::move(model.instances),
             .elaborated = model.elaborated};
  }
  // A fix is made in the main file.
  for (Diagnostic& diagnostic : std::span(diagnostics).subspan(earlier_count)) {
    if (diagnostic.origin.file != kMainFile) diagnostic.fixes.clear();
  }
  std::ranges::stable_sort(diagnostics.begin() + earlier_count, diagnostics.end(), {}, &Diagnostic::origin);
  return std::move(model);
}

std::vector<ConstraintId> read_candidates(Model& model, std::span<const std::string> texts) {
  std::string lines;
  for (const std::string& text : texts) lines.append("candidate ").append(text).append("\n");
  const Source source({}, lines);
  Diagnostics refusals;
  const BuildOptions options;
  BuildContext context{.diagnostics = refusals, .options = options, .model = std::move(model)};
  for (const Source& known : context.model.sources) context.modules.push_back({known});
  declare_names_of_model(context);
  context.frames[FrameId(0)].file = context.add_module(source, syntax::parse(source, refusals));
  const StatementId first(context.model.statements.size());
  for (const syntax::StatementIndex index : context.tree().statements.ids()) {
    const syntax::StatementSyntax& written = context.tree().statements[index];
    context.occurrences.push_back(
        {.site = {.statement = index},
         .faulty = written.faulty,
         .statement = context.model.statements.add({context.origin(written.range)})});
  }
  ExpressionBuilder expressions(context);
  build_constraints_and_measures(context, expressions);
  order_outlines(context, first);
  model = std::move(context.model);

  std::vector<ConstraintId> read(texts.size());
  for (const ConstraintId id : model.constraints.ids()) {
    const StatementId statement = model.constraints[id].statement;
    if (statement >= first) read[statement.index - first.index] = id;
  }
  return read;
}

}  // namespace gcs::semantics
