#include <algorithm>
#include <map>

#include "compiler/semantics/names.h"
#include "compiler/support/encoding.h"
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

const Document* document_of(Snapshot& snapshot, FileId file) {
  return snapshot.document_of(file, snapshot.index().file(file).source);
}

struct Occurrences {
  const Document* document = nullptr;
  std::map<std::uint32_t, Word> words;  ///< By their places.
};

void add_occurrences(Snapshot& snapshot, SymbolId symbol, std::map<std::string, Occurrences>& found) {
  for (FileId file = kMainFile; file.index < snapshot.index().files().size(); ++file.index) {
    const bool is_library = snapshot.index().file(file).source.name() == semantics::kLibraryName;
    if (is_library && snapshot.index().names()[symbol].built_in()) continue;
    for (const Word& word : snapshot.index().file(file).words) {
      const Document* document = word.symbol == symbol ? document_of(snapshot, file) : nullptr;
      if (document != nullptr)
        found.try_emplace(document->uri(), Occurrences{document})
            .first->second.words.emplace(word.range.begin, word);
    }
  }
}

/// By URI: in the document, in its imports, and in the open documents that import the symbol's file.
std::map<std::string, Occurrences> occurrences(const Request& request) {
  std::map<std::string, Occurrences> found;
  const Word* name = name_at(request);
  if (name == nullptr) return found;
  add_occurrences(request.snapshot, name->symbol, found);
  const Symbol& symbol = request.index().names()[name->symbol];
  const Document* home =
      symbol.built_in() || symbol.generated ? nullptr : document_of(request.snapshot, symbol.origin.file);
  for (const auto& [uri, other] : request.open) {
    if (home == nullptr || other.get() == &request.snapshot) continue;
    for (FileId file = kMainFile; file.index < other->index().files().size(); ++file.index) {
      const IndexedFile& indexed = other->index().file(file);
      if (indexed.source.text() != home->source().text()) continue;
      const Document* document = document_of(*other, file);
      const Word* declared = indexed.word_at(symbol.origin.range.begin);
      if (document != nullptr && document->uri() == home->uri() && declared != nullptr && declared->symbol)
        add_occurrences(*other, declared->symbol, found);
    }
  }
  return found;
}

[[noreturn]] void refuse(std::string_view name, const std::string& reason) {
  throw ProtocolError(ErrorCode::RequestFailed, quote(name) + ' ' + reason);
}

const Word* name_to_rename(const Request& request) {
  const Word* word = name_at(request);
  if (word == nullptr || word->role == Role::ImportPath) return nullptr;
  const Symbol& symbol = request.index().names()[word->symbol];
  if (symbol.built_in() || symbol.generated || Index::is_in_library(symbol))
    refuse(request.source().text(word->range), "is built in, and cannot be renamed");
  return word;
}

/// What has that name beside the symbol, or in a loop where the symbol is used.
SymbolId rival_of(const Index& index, const Symbol& symbol, const std::string& name) {
  const IndexedFile& file = index.file(symbol.origin.file);
  if (symbol.kind == SymbolKind::Shape) {
    const SymbolId here = index.file().shapes.lookup(composed(name));
    return here ? here : file.shapes.lookup(composed(name));
  }
  SymbolId rival = index.names().find(name, symbol.owner);
  if (symbol.owner && index.names()[symbol.owner].is_body()) return rival;
  for (const IndexedStatement& statement : file.statements) {
    if (!rival && index.outside_loops(statement.scope) == index.outside_loops(symbol.owner) &&
        std::ranges::count(file.words_of(statement), symbol.id, &Word::symbol) > 0)
      rival = index.look_up(name, statement.scope);
  }
  return rival;
}

void check_new_name(const Request& request, SymbolId renamed, const std::string& name) {
  const Index& index = request.index();
  const syntax::Token token = syntax::Scanner(name).next();
  const bool is_one_word = token.range.end - token.range.begin == name.size();
  const bool is_no_shape =
      index.names()[renamed].kind == SymbolKind::Shape && syntax::is_name(token.kind) &&
      (token.kind != syntax::TokenKind::Name || std::ranges::count(syntax::kOutlineWords, name) > 0);
  if (is_one_word && (syntax::is_reserved(token.kind) || semantics::is_built_in(name) || is_no_shape))
    refuse(name, "is reserved");
  if (!is_one_word || !syntax::is_name(token.kind))
    refuse(name, "is not a name: use letters, '_' and, after the first, digits");
  const SymbolId rival = rival_of(index, index.names()[renamed], name);
  if (!rival || rival == renamed) return;
  const Origin& origin = index.names()[rival].origin;
  const Source& source = index.file(origin.file).source;
  refuse(name, "is already declared on line " + std::to_string(source.locate(origin.range.begin).line) +
                   (origin.file == kMainFile ? "" : " of " + source.name()));
}

}  // namespace

// Each element of an array may have a declaration of its own.
Json definition(const Request& request) {
  const Word* word = name_at(request);
  if (word == nullptr) return {};
  const Symbol& symbol = request.index().names()[word->symbol];
  const bool has_place = !symbol.built_in() || word->role == Role::ImportPath;
  const Document* document = has_place ? document_of(request.snapshot, symbol.origin.file) : nullptr;
  if (document == nullptr) return {};
  Json::array_t locations{document->location(symbol.origin.range)};
  if (request.index().rank_of(symbol.id) == 0) return locations;
  for (const Word& other : request.index().file(symbol.origin.file).words) {
    if (other.symbol == symbol.id && other.role == Role::Declaration && other.range != symbol.origin.range)
      locations.push_back(document->location(other.range));
  }
  return locations;
}

Json references(const Request& request) {
  const bool with_declaration = member(request.params, "context", "includeDeclaration") == true;
  Json::array_t locations;
  for (const auto& [uri, found] : occurrences(request)) {
    for (const auto& [place, word] : found.words) {
      if (with_declaration || word.role != Role::Declaration)
        locations.push_back(found.document->location(word.range));
    }
  }
  return locations;
}

Json highlights(const Request& request) {
  constexpr int kRead = 2;
  constexpr int kWrite = 3;
  const Word* name = name_at(request);
  Json::array_t list;
  for (const Word& word : request.index().words()) {
    if (name == nullptr || word.symbol != name->symbol) continue;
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
  const char* const key = request.client.document_changes ? "documentChanges" : "changes";
  Json changes;
  for (const auto& [uri, found] : occurrences(request)) {
    const auto edits = mapped(found.words, [&](const auto& entry) { return Edit{entry.second.range, name}; });
    const Json own = found.document->workspace_edit(edits, request.client)[key];
    own.is_array() ? changes.push_back(own[0]) : changes.update(own);
  }
  return object({{key, std::move(changes)}});
}

}  // namespace gcs::lsp::features
