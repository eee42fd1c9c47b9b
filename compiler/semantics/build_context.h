// What the parts of `build_model` share.
#pragma once

#include <string>
#include <string_view>

#include "compiler/model/model.h"
#include "compiler/semantics/scope.h"
#include "compiler/support/diagnostic.h"
#include "compiler/syntax/syntax_tree.h"

namespace gcs::semantics {

/// Whatever fails returns false or nothing, at once, and has made one report unless the cause had its own.
struct BuildContext {
  const Source& source;
  /// A statement becomes `faulty` here too, if its declaration is refused.
  syntax::SyntaxTree& tree;
  Diagnostics& diagnostics;
  Scope scope{tree.statements.size()};
  Model model;

  /// The result is valid until the next report.
  Diagnostic& report(Code code, SourceRange range, std::string message);
  std::string quoted(SourceRange range) const;

  /// The symbol of that kind which a `Name` node stands for, unless it has failed. With a `body`, a member.
  Symbol* resolve(const syntax::Node& name, SymbolKind kind, std::string_view body = {});

  /// Runs `build`, and takes back the expressions that it added if it returns false.
  bool attempt(const auto& build) {
    const std::size_t count = model.exprs.size();
    if (build()) return true;
    model.exprs.resize(count);
    return false;
  }
};

/// The model numbers statements as the tree does.
inline StatementId statement_id(syntax::StatementIndex index) { return StatementId(index.index); }

}  // namespace gcs::semantics
