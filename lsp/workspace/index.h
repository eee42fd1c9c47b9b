// The names of a file, and every place where they occur.
//
// The compiler's `Names` resolves them, but it is filled from the tokens alone. The model leaves out a
// statement with an error, and all that depends on it; but the statement under the cursor nearly always has
// one, and a rename must reach it too.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compiler/semantics/names.h"
#include "compiler/support/source.h"
#include "compiler/syntax/token.h"

namespace gcs::lsp::inline workspace {

using semantics::Symbol;
using semantics::SymbolId;
using semantics::SymbolKind;

enum class Role : std::uint8_t { Sign, Keyword, Number, Unit, Callee, Declaration, Reference };

/// A token, or one step of a path such as `body.member`, which has the kind `Member`.
struct Word {
  SourceRange range;
  syntax::TokenKind kind = syntax::TokenKind::End;
  Role role = Role::Sign;
  SymbolId symbol;  ///< None if a reference is to an unknown name.
};

struct IndexedStatement {
  SourceRange range;
  std::uint32_t first_word = 0;
  std::uint32_t word_count = 0;
  /// What it declares, or `End` for a constraint.
  syntax::TokenKind keyword = syntax::TokenKind::End;
  SymbolId body;  ///< Whose braces are open at its end.
};

class Index {
 public:
  explicit Index(const Source& source);

  int space() const { return space_; }
  const semantics::Names& names() const { return names_; }
  std::span<const Word> words() const { return words_; }
  std::span<const Word> words(const IndexedStatement& statement) const {
    return words().subspan(statement.first_word, statement.word_count);
  }
  std::span<const IndexedStatement> statements() const { return statements_; }
  std::span<const SourceRange> comments() const { return comments_; }

  // These two are for a symbol that is not built in.
  SourceRange statement_of(const Symbol& symbol) const {
    return statement_before(symbol.origin.range.end)->range;
  }
  /// Its statement, and a body's members.
  SourceRange extent_of(const Symbol& symbol) const { return extents_[symbol.id]; }

  /// The word other than a sign that the offset is in or just after, or null.
  const Word* word_at(std::uint32_t offset) const;
  /// The last that begins before the offset, or null.
  const IndexedStatement* statement_before(std::uint32_t offset) const;

 private:
  /// A use of a name, which may come before its declaration.
  struct Use {
    std::string_view path;
    std::size_t first_word = 0;
    SymbolId scope;
  };

  void add_statement(const Source& source, std::span<const syntax::Token> tokens, std::vector<Use>& uses);
  SymbolId declare(const Source& source, const IndexedStatement& statement, SourceRange name);
  void find_comments(const Source& source);

  int space_ = 2;
  semantics::Names names_;
  Store<SymbolId, SourceRange> extents_;
  std::vector<Word> words_;
  std::vector<IndexedStatement> statements_;
  std::vector<SourceRange> comments_;
};

}  // namespace gcs::lsp::inline workspace
