// What the parts of `build_model` share.
#pragma once

#include <llvm/Support/SaveAndRestore.h>

#include <string>

#include "compiler/semantics/names.h"
#include "compiler/support/diagnostic.h"
#include "compiler/syntax/syntax_tree.h"

namespace gcs::semantics {

/// Whatever fails returns false or nothing, at once, and has made one report unless the cause had its own.
struct BuildContext {
  const Source& source;
  /// A statement becomes `faulty` here too, if its declaration is refused.
  syntax::SyntaxTree& tree;
  Diagnostics& diagnostics;
  Names names{tree.statements.size()};
  Model model;
  /// What each of the tree's statements has become in the model.
  Store<syntax::StatementIndex, StatementId> statements;
  /// The one that is being built. It gives each range its file and its instance.
  StatementId current;

  /// Makes a statement the current one, until the result goes out of scope.
  [[nodiscard]] llvm::SaveAndRestore<StatementId> enter(syntax::StatementIndex index) {
    return {current, statements[index]};
  }
  Origin origin(SourceRange range) const;

  /// The result is valid until the next report.
  Diagnostic& report(Code code, SourceRange range, std::string message);
  std::string quoted(SourceRange range) const;

  /// The symbol of that kind which a `Name` node stands for, unless it has failed. With an `owner`, a member.
  Symbol* resolve(const syntax::Node& name, SymbolKind kind, SymbolId owner = {});

  /// Runs `build`, and takes back the expressions that it added if it returns false.
  bool attempt(const auto& build) {
    const std::size_t count = model.exprs.size();
    if (build()) return true;
    model.exprs.resize(count);
    return false;
  }
};

}  // namespace gcs::semantics
