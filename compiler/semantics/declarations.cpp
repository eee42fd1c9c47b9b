// What must be known before any statement can be checked.
#include "compiler/semantics/passes.h"

#include <string>
#include <utility>

#include "compiler/model/units.h"
#include "compiler/semantics/names.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

using syntax::StatementIndex;
using syntax::StatementKind;
using syntax::StatementSyntax;

/// Even a faulty one is followed as far as it can be, or every line after it would be an error.
void read_space(BuildContext& context, const StatementSyntax& statement) {
  const SourceRange range = context.tree.root(statement.value).word;
  const std::string_view word = context.source.text(range);
  if (word.starts_with('3')) context.model.space = 3;
  if (statement.faulty || word == "2d" || word == "3d") return;
  Diagnostic& diagnostic =
      context.report(Code::Syntax, range, "the space is '2d' or '3d', not " + quote(word));
  if (word.starts_with('2') || word.starts_with('3')) suggest(diagnostic, std::string{word.front(), 'd'});
}

void read_unit(BuildContext& context, const StatementSyntax& statement) {
  const SourceRange range = context.tree.root(statement.value).word;
  const std::string_view word = context.source.text(range);
  const auto is_length = [](const Unit* unit) { return unit != nullptr && unit->dimension == kLength; };
  if (is_length(find_unit(word))) {
    context.model.unit = word;
  } else if (!statement.faulty) {
    Diagnostic& diagnostic =
        context.report(Code::Unit, range, "a file's unit is mm, um, cm, m, in or ft, not " + quote(word));
    if (const std::string_view meant = unit_meant(word); is_length(find_unit(meant)))
      suggest(diagnostic, meant);
  }
}

SymbolKind symbol_kind_of(StatementKind kind) {
  if (kind == StatementKind::Param) return SymbolKind::Param;
  if (kind == StatementKind::Measure) return SymbolKind::Measure;
  return kind == StatementKind::Constraint ? SymbolKind::Label : SymbolKind::Entity;
}

/// None if it is the member of a body that has no name.
std::optional<Symbol> symbol_for(const BuildContext& context, StatementIndex index,
                                 const syntax::Node& name) {
  const StatementSyntax& statement = context.tree.statements[index];
  Symbol symbol{.name = std::string(context.source.text(name.word)),
                .kind = symbol_kind_of(statement.kind),
                .origin = context.origin(name.word),
                .progress = statement.faulty ? Progress::Failed : Progress::Waiting,
                .statement = index};
  if (syntax::is_entity_keyword(statement.keyword)) symbol.entity_kind = entity_kind_of(statement.keyword);
  if (statement.body && symbol.kind == SymbolKind::Entity && statement.kind != StatementKind::Body) {
    symbol.owner = context.names.find(context.model.instances[symbol.origin.instance].name);
    if (!symbol.owner) return std::nullopt;
  }
  return symbol;
}

bool declare(BuildContext& context, StatementIndex index, const syntax::Node& name) {
  if (is_built_in(context.source.text(name.word))) {
    context.report(Code::DuplicateName, name.word,
                   context.quoted(name.word) + " is built in, and cannot be declared");
    return false;
  }
  Symbol symbol = *symbol_for(context, index, name);
  const auto kinds = std::pair(symbol.kind, symbol.entity_kind);
  const auto [earlier, is_new] = context.names.declare(std::move(symbol));
  if (is_new) return true;
  earlier->ambiguous |=
      kinds != std::pair(earlier->kind, earlier->entity_kind) || kinds.second == EntityKind::Body;
  context.report(Code::DuplicateName, name.word, context.quoted(name.word) + " is already declared")
      .related.push_back({earlier->origin, "first declared here, as " + describe(*earlier)});
  return false;
}

/// `width = 80`, where nothing is called `width`.
void catch_missing_keyword(BuildContext& context, StatementSyntax& statement) {
  if (statement.faulty || statement.kind != StatementKind::Constraint || statement.names ||
      statement.candidate || statement.value.size() != 1 || !statement.right) {
    return;
  }
  const syntax::Node& left = context.tree.root(statement.value);
  const std::string_view name = context.source.text(left.word);
  if (left.kind != syntax::NodeKind::Name || !Path(name).is_simple() || context.names.find(name)) return;
  Diagnostic& diagnostic = context.report(Code::UnknownName, left.word, quote(name) + " is not declared");
  const std::string_view meant = context.names.name_meant(name, SymbolKind::Param);
  if (meant.empty()) {
    diagnostic.message += "; to declare it, begin the line with 'param' or 'measure'";
    statement.names = statement.value;
  }
  suggest(diagnostic, meant);
  statement.faulty = true;
}

}  // namespace

EntityKind entity_kind_of(syntax::TokenKind keyword) {
  return *std::ranges::find(kEntityKinds, syntax::spelling_of(keyword),
                            [](EntityKind kind) { return name_of(kind); });
}

void read_preamble(BuildContext& context) {
  StatementIndex space;
  StatementIndex unit;
  bool past_preamble = false;
  for (const StatementIndex index : context.tree.statements.ids()) {
    StatementSyntax& statement = context.tree.statements[index];
    const bool is_space = statement.kind == StatementKind::Space;
    if (!is_space && statement.kind != StatementKind::Unit) {
      past_preamble |= statement.kind != StatementKind::Unreadable;
      continue;
    }
    const std::string keyword = is_space ? "'space'" : "'unit'";
    StatementIndex& first = is_space ? space : unit;
    if (first) {
      if (statement.faulty) continue;
      context.report(Code::Syntax, statement.range, keyword + " is already given")
          .related.push_back({context.model.origin(context.statements[first]), "first given here"});
      continue;
    }
    first = index;
    if (past_preamble && !std::exchange(statement.faulty, true)) {
      context.report(Code::Syntax, statement.range, keyword + " must come before the other statements");
    }
    (is_space ? read_space : read_unit)(context, statement);
  }
  if (space) context.model.space_statement = context.statements[space];
}

void declare_names(BuildContext& context) {
  auto& statements = context.tree.statements;
  for (const StatementIndex index : statements.ids()) {
    StatementSyntax& statement = statements[index];
    const auto entered = context.enter(index);
    if (statement.body && statements[statement.body].faulty) statement.faulty = true;
    for (const syntax::Node& name : context.tree[statement.names]) {
      statement.faulty = statement.faulty || !declare(context, index, name);
    }
  }
  // These come second, because a guess must not take the name of a sound declaration.
  for (const StatementIndex index : statements.ids()) {
    const auto entered = context.enter(index);
    catch_missing_keyword(context, statements[index]);
    if (!statements[index].faulty) continue;
    for (const syntax::Node& name : context.tree[statements[index].names]) {
      std::optional<Symbol> symbol = symbol_for(context, index, name);
      if (!symbol) continue;
      Symbol& declared = *context.names.declare(std::move(*symbol)).first;
      if (declared.statement == index) declared.progress = Progress::Failed;
    }
  }
}

void declare_names_of_model(BuildContext& context) {
  const Model& model = context.model;
  // Symbols and entities get the same ids.
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    context.names.declare({.name = Path(entity.name).steps().back().str(),
                           .entity_kind = entity.kind,
                           .owner = entity.body ? SymbolId(entity.body.index) : SymbolId(),
                           .progress = Progress::Built,
                           .entity = id});
  }
  for (const ParamId id : model.params.ids()) {
    context.names.declare(
        {.name = model.params[id].name, .kind = SymbolKind::Param, .progress = Progress::Built, .param = id});
  }
}

}  // namespace gcs::semantics
