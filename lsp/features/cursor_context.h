// Where the cursor stands in a statement that may be half written.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lsp/features/glossary.h"
#include "lsp/workspace/index.h"

namespace gcs::lsp::features {

/// The innermost call, or list of parts, that is open at the cursor.
struct OpenCall {
  const Callable* callable = nullptr;
  std::size_t position = 0;  ///< Of the operand at the cursor.
  /// The other operands, on both sides. What is not yet an entity's name could be of any kind.
  std::vector<KindSet> other_kinds;
  std::vector<SymbolId> others;
};

struct CursorContext {
  bool in_comment = false;
  /// The name that the cursor is in or just after, with any `body.` before it; else empty.
  SourceRange name;
  std::span<const Word> before;  ///< The statement's words before that name.
  syntax::TokenKind keyword = syntax::TokenKind::End;
  SymbolId body;
  int depth = 0;  ///< Of parentheses.
  OpenCall call;
};

CursorContext context_at(const Source& source, const Index& index, std::uint32_t cursor);

}  // namespace gcs::lsp::features
