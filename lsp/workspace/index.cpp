#include "lsp/workspace/index.h"

#include <algorithm>

namespace gcs::lsp::inline workspace {

SymbolId Index::outside_loops(SymbolId scope) const {
  while (is_loop(scope)) scope = names_[scope].owner;
  return scope;
}

SymbolId Index::look_up(std::string_view name, SymbolId scope) const {
  for (; is_loop(scope); scope = names_[scope].owner) {
    if (const SymbolId local = names_.find(name, scope)) return local;
  }
  const SymbolId found = names_.find(name, scope);
  return !found && semantics::is_built_in(name) ? names_.find(name) : found;
}

SymbolId Index::symbol_at(const Sources& sources, const Origin& origin) const {
  const FileId own =
      origin.file == kMainFile ? kMainFile : files_by_name_.lookup(sources[origin.file].name());
  const Word* word = own && origin.range.end > 0 ? file(own).word_at(origin.range.begin) : nullptr;
  return word != nullptr ? word->symbol : SymbolId();
}

std::size_t last_step_of(std::span<const Word> words) {
  int depth = 0;
  for (std::size_t at = words.size(); at-- > 0;) {
    if (words[at].kind == syntax::TokenKind::RightBracket) ++depth;
    if (depth == 0) return words[at].role == Role::Reference ? at : words.size();
    if (words[at].kind == syntax::TokenKind::LeftBracket) --depth;
  }
  return words.size();
}

const Word* IndexedFile::word_at(std::uint32_t offset) const {
  auto word =
      std::ranges::partition_point(words, [&](const Word& other) { return other.range.end < offset; });
  const Word* found = nullptr;
  for (; word != words.end() && word->range.begin <= offset; ++word) {
    if (word->role != Role::Sign) found = &*word;
  }
  return found;
}

const IndexedStatement* IndexedFile::statement_before(std::uint32_t offset) const {
  const auto after = std::ranges::partition_point(
      statements, [&](const IndexedStatement& statement) { return statement.range.begin < offset; });
  return after == statements.begin() ? nullptr : &*(after - 1);
}

}  // namespace gcs::lsp::inline workspace
