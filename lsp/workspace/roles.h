// Tells the words of a statement apart by its tokens alone, since it may be half written.
#pragma once

#include "lsp/workspace/index.h"

namespace gcs::lsp::inline workspace {

/// As `IndexedStatement::keyword`.
syntax::TokenKind keyword_of(std::span<const syntax::Token> tokens);

/// Whether it may have a `near` or an `=` that places it.
inline bool is_placed(syntax::TokenKind keyword) {
  return syntax::is_entity_keyword(keyword) || keyword == syntax::TokenKind::Name;
}

/// One for each token.
llvm::SmallVector<Role, 24> roles_of(std::span<const syntax::Token> tokens);

}  // namespace gcs::lsp::inline workspace
