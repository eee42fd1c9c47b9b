// The names of a file and of its imports, and every place where they occur.
//
// The compiler's `Names` resolves them, but it is filled from the tokens alone. The model leaves out a
// statement with an error, and all that depends on it; but the statement under the cursor nearly always has
// one, and a rename must reach it too. Nothing is unrolled: an array is one symbol, named by its stem, and an
// instance has the members of its shape.
#pragma once

#include <llvm/ADT/StringMap.h>

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "compiler/semantics/imports.h"
#include "compiler/semantics/names.h"
#include "compiler/support/source.h"
#include "compiler/syntax/token.h"

namespace gcs::lsp::inline workspace {

using semantics::Symbol;
using semantics::SymbolId;
using semantics::SymbolKind;

enum class Role : std::uint8_t { Sign, Keyword, Number, Unit, Callee, Declaration, Reference, ImportPath };

/// A token, or one step of a path such as `body.member`, which has the kind `Member` or `Field`.
struct Word {
  SourceRange range;
  syntax::TokenKind kind = syntax::TokenKind::End;
  Role role = Role::Sign;
  SymbolId symbol;  ///< None if a reference is to an unknown name.
};

struct IndexedStatement {
  SourceRange range;
  SourceRange extent;  ///< With the block that it opens.
  std::uint32_t first_word = 0;
  std::uint32_t word_count = 0;
  /// What it declares: `Name` for an instance or an outline, and `End` for a constraint.
  syntax::TokenKind keyword = syntax::TokenKind::End;
  SymbolId body;   ///< Whose braces are open at its end.
  SymbolId scope;  ///< Likewise the innermost loop or shape, or else its file's `top`.
};

struct IndexedFile {
  Source source;
  SymbolId top;  ///< Owns its symbols. The main file needs none.
  std::vector<Word> words;
  std::vector<IndexedStatement> statements;
  llvm::StringMap<SymbolId> shapes;  ///< All that it can use.

  std::span<const Word> words_of(const IndexedStatement& statement) const {
    return std::span(words).subspan(statement.first_word, statement.word_count);
  }
  /// The word other than a sign that the offset is in or just after, or null.
  const Word* word_at(std::uint32_t offset) const;
  /// The last that begins before the offset, or null.
  const IndexedStatement* statement_before(std::uint32_t offset) const;
};

/// What does not take a file is about the main one.
class Index {
 public:
  Index(const Source& source, const semantics::FileReader& read);

  int space() const { return space_; }
  const semantics::Names& names() const { return names_; }
  const std::deque<IndexedFile>& files() const { return files_; }
  const IndexedFile& file(FileId id = kMainFile) const { return files_[id.index]; }
  std::span<const Word> words() const { return file().words; }
  std::span<const Word> words(const IndexedStatement& statement) const { return file().words_of(statement); }
  std::span<const IndexedStatement> statements() const { return file().statements; }
  std::span<const SourceRange> comments() const { return comments_; }
  const Word* word_at(std::uint32_t offset) const { return file().word_at(offset); }
  const IndexedStatement* statement_before(std::uint32_t offset) const {
    return file().statement_before(offset);
  }

  /// Of a symbol that is not built in.
  const IndexedStatement& statement_of(const Symbol& symbol) const {
    return *file(symbol.origin.file).statement_before(symbol.origin.range.end);
  }
  /// The last step of its path.
  static std::string_view name_of(const Symbol& symbol) { return Path(symbol.name).steps().back(); }
  /// How many indices it takes.
  std::size_t rank_of(SymbolId id) const { return ranks_.lookup(id.index); }
  static bool is_in_library(const Symbol& symbol) { return symbol.origin.file == kLibrary; }
  bool is_loop(SymbolId scope) const {
    return scope && names_[scope].kind == SymbolKind::Shape && names_[scope].local;
  }
  /// The shape or the file that a scope is in.
  SymbolId outside_loops(SymbolId scope) const;
  /// What a simple name stands for there.
  SymbolId look_up(std::string_view name, SymbolId scope) const;
  /// The symbol that owns the members of this one.
  SymbolId owner_behind(SymbolId id) const { return id && names_[id].target ? names_[id].target : id; }
  /// What is declared at a place of a model's file.
  SymbolId symbol_at(const Sources& sources, const Origin& origin) const;

 private:
  friend class Indexer;
  static constexpr FileId kLibrary{1};

  int space_ = 2;
  semantics::Names names_;
  std::deque<IndexedFile> files_;
  llvm::StringMap<FileId> files_by_name_;
  llvm::DenseMap<std::uint32_t, std::size_t> ranks_;
  std::vector<SourceRange> comments_;
};

/// The place of the step that `words` end with, ahead of its indices. Their count if there is none.
std::size_t last_step_of(std::span<const Word> words);

}  // namespace gcs::lsp::inline workspace
