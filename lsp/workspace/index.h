// The names of a file, and every place where they occur.
//
// It is read from the tokens alone. The model leaves out a statement with an error, and all that depends on
// it; but the statement under the cursor nearly always has one, and a rename must reach it too.
#pragma once

#include <llvm/ADT/StringMap.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/semantics/names.h"
#include "compiler/support/source.h"
#include "compiler/syntax/token.h"

namespace gcs::lsp::inline workspace {

using semantics::SymbolKind;
using SymbolId = Id<struct Symbol>;

enum class Role : std::uint8_t { Sign, Keyword, Number, Unit, Callee, Declaration, Reference };

/// A token. `body.member` is two words, both of the kind `Member`.
struct Word {
  SourceRange range;
  syntax::TokenKind kind = syntax::TokenKind::End;
  Role role = Role::Sign;
  SymbolId symbol;  ///< None if a reference is to an unknown name.
};

struct Symbol {
  std::string name;  ///< A member's is `body.member`.
  SymbolKind kind = SymbolKind::Entity;
  EntityKind entity_kind = EntityKind::Point;
  SourceRange name_range;  ///< Empty if it is built in.
  SourceRange statement;
  SourceRange extent;  ///< Its statement, and a body's members.
  SymbolId body;

  bool built_in() const { return name_range.end == 0; }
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
  const Store<SymbolId, Symbol>& symbols() const { return symbols_; }
  std::span<const Word> words() const { return words_; }
  std::span<const Word> words(const IndexedStatement& statement) const {
    return words().subspan(statement.first_word, statement.word_count);
  }
  std::span<const IndexedStatement> statements() const { return statements_; }
  std::span<const SourceRange> comments() const { return comments_; }

  SymbolId find(std::string_view name) const { return by_name_.lookup(name); }
  /// The word other than a sign that the offset is in or just after, or null.
  const Word* word_at(std::uint32_t offset) const;
  /// The last that begins before the offset, or null.
  const IndexedStatement* statement_before(std::uint32_t offset) const;

 private:
  void add_statement(const Source& source, std::span<const syntax::Token> tokens);
  void declare(const Source& source, const IndexedStatement& statement, Word& word);
  void add_built_ins();
  void resolve(const Source& source, const IndexedStatement& statement);
  void find_comments(const Source& source);

  int space_ = 2;
  Store<SymbolId, Symbol> symbols_;
  llvm::StringMap<SymbolId> by_name_;
  std::vector<Word> words_;
  std::vector<IndexedStatement> statements_;
  std::vector<SourceRange> comments_;
};

}  // namespace gcs::lsp::inline workspace
