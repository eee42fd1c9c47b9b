// Where the cursor stands in a statement that may be half written.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lsp/features/glossary.h"
#include "lsp/workspace/index.h"

namespace gcs::lsp::features {

/// The innermost call, or list of parts, that is open at the cursor.
struct OpenCall {
  std::optional<Callable> callable;
  std::size_t position = 0;  ///< Of the operand at the cursor.
  /// The other operands, on both sides. What is not yet an entity's name could be of any kind.
  std::vector<KindSet> other_kinds;
  std::vector<SymbolId> others;
};

struct CursorContext {
  bool in_comment = false;
  /// The name that the cursor is in or just after, with any `body.` before it back to the last index; else
  /// empty.
  SourceRange name;
  /// If a dot comes before the name, the symbol before that dot; none if that is unknown.
  std::optional<SymbolId> owner;
  std::span<const Word> before;  ///< The statement's words before that name's whole path.
  syntax::TokenKind keyword = syntax::TokenKind::End;
  SymbolId body;
  SymbolId scope;
  int depth = 0;  ///< Of parentheses and brackets.
  bool in_index = false;
  OpenCall call;
};

CursorContext context_at(const Source& source, const Index& index, std::uint32_t cursor);

}  // namespace gcs::lsp::features
