#include "compiler/semantics/names.h"
#include "compiler/support/spelling.h"
#include "compiler/syntax/scanner.h"
#include "lsp/features/handlers.h"

namespace gcs::lsp::features {
namespace {

/// The word at the cursor, if it names a symbol.
const Word* name_at(const Request& request) {
  const Word* word = request.index().word_at(request.cursor());
  return word != nullptr && word->symbol ? word : nullptr;
}

std::vector<Word> occurrences(const Request& request) {
  std::vector<Word> found;
  if (const Word* name = name_at(request)) {
    for (const Word& word : request.index().words()) {
      if (word.symbol == name->symbol) found.push_back(word);
    }
  }
  return found;
}

[[noreturn]] void refuse(std::string_view name, const std::string& reason) {
  throw ProtocolError(ErrorCode::RequestFailed, quote(name) + ' ' + reason);
}

const Word* name_to_rename(const Request& request) {
  const Word* word = name_at(request);
  if (word != nullptr && request.index().names()[word->symbol].built_in())
    refuse(request.source().text(word->range), "is built in, and cannot be renamed");
  return word;
}

void check_new_name(const Request& request, SymbolId renamed, const std::string& name) {
  const syntax::Token token = syntax::Scanner(name).next();
  const bool is_one_word = token.range.end - token.range.begin == name.size();
  if (is_one_word && (syntax::is_reserved(token.kind) || semantics::is_built_in(name)))
    refuse(name, "is reserved");
  if (!is_one_word || !syntax::is_name(token.kind))
    refuse(name, "is not a name: use letters, '_' and, after the first, digits");
  const semantics::Names& names = request.index().names();
  const SymbolId taken = names.find(name, names[renamed].owner);
  if (!taken || taken == renamed) return;
  const std::uint32_t line = request.source().locate(names[taken].origin.range.begin).line;
  refuse(name, "is already declared on line " + std::to_string(line));
}

}  // namespace

Json definition(const Request& request) {
  const Word* word = name_at(request);
  if (word == nullptr) return {};
  const Symbol& symbol = request.index().names()[word->symbol];
  return symbol.built_in() ? Json() : Json(Json::array_t{request.document().location(symbol.origin.range)});
}

Json references(const Request& request) {
  const bool with_declaration = member(request.params, "context", "includeDeclaration") == true;
  Json::array_t locations;
  for (const Word& word : occurrences(request)) {
    if (with_declaration || word.role != Role::Declaration)
      locations.push_back(request.document().location(word.range));
  }
  return locations;
}

Json highlights(const Request& request) {
  constexpr int kRead = 2;
  constexpr int kWrite = 3;
  Json::array_t list;
  for (const Word& word : occurrences(request)) {
    list.push_back(object({{"range", request.document().range(word.range)},
                           {"kind", word.role == Role::Declaration ? kWrite : kRead}}));
  }
  return list;
}

Json prepare_rename(const Request& request) {
  const Word* word = name_to_rename(request);
  return word != nullptr ? request.document().range(word->range) : Json();
}

Json rename_symbol(const Request& request) {
  const std::string& name = string_of(member(request.params, "newName"));
  const Word* renamed = name_to_rename(request);
  if (renamed == nullptr) throw ProtocolError(ErrorCode::RequestFailed, "there is no declared name here");
  check_new_name(request, renamed->symbol, name);
  const auto edits = mapped(occurrences(request), [&](const Word& word) { return Edit{word.range, name}; });
  return request.document().workspace_edit(edits, request.client);
}

}  // namespace gcs::lsp::features
