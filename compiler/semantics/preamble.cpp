// `space` and `unit`, which must be known before any other statement can be checked.
#include "compiler/semantics/passes.h"

#include <string>
#include <utility>

#include "compiler/model/units.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

using syntax::StatementIndex;
using syntax::StatementKind;
using syntax::StatementSyntax;

/// Even a faulty one is followed as far as it can be, or every line after it would be an error.
void read_space(BuildContext& context, const StatementSyntax& statement) {
  const SourceRange range = context.tree().root(statement.value).word;
  const std::string_view word = context.text(range);
  if (word.starts_with('3')) context.model.space = 3;
  if (statement.faulty || word == "2d" || word == "3d") return;
  Diagnostic& diagnostic =
      context.report(Code::Syntax, range, "the space is '2d' or '3d', not " + quote(word));
  if (word.starts_with('2') || word.starts_with('3')) suggest(diagnostic, std::string{word.front(), 'd'});
}

void read_unit(BuildContext& context, const StatementSyntax& statement) {
  const SourceRange range = context.tree().root(statement.value).word;
  const std::string_view word = context.text(range);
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

}  // namespace

void read_preamble(BuildContext& context) {
  StatementIndex space;
  StatementIndex unit;
  bool past_preamble = false;
  for (const StatementIndex index : context.tree().statements.ids()) {
    StatementSyntax& statement = context.module().tree.statements[index];
    const bool is_space = statement.kind == StatementKind::Space;
    if (!is_space && statement.kind != StatementKind::Unit) {
      past_preamble |= statement.kind != StatementKind::Unreadable && statement.kind != StatementKind::Import;
      continue;
    }
    const std::string keyword = is_space ? "'space'" : "'unit'";
    StatementIndex& first = is_space ? space : unit;
    if (first) {
      if (statement.faulty) continue;
      context.report(Code::Syntax, statement.range, keyword + " is already given")
          .related.push_back({{context.tree().statements[first].range}, "first given here"});
      continue;
    }
    first = index;
    if (past_preamble && !std::exchange(statement.faulty, true)) {
      context.report(Code::Syntax, statement.range, keyword + " must come before the other statements");
    }
    (is_space ? read_space : read_unit)(context, statement);
  }
}

}  // namespace gcs::semantics
