#include <algorithm>
#include <map>

#include "lsp/features/glossary.h"
#include "lsp/features/handlers.h"

namespace gcs::lsp::features {
namespace {

/// Only kinds that the first version of the protocol had, so that every client knows them.
int protocol_kind(const Symbol& symbol) {
  enum : std::uint8_t { Class = 5, Property = 7, Field = 8, Function = 12, Variable = 13, Constant = 14 };
  if (symbol.kind == SymbolKind::Param) return Constant;
  if (symbol.kind == SymbolKind::Measure) return Property;
  if (symbol.kind == SymbolKind::Label) return Function;
  if (symbol.kind == SymbolKind::Shape || symbol.entity_kind == EntityKind::Body) return Class;
  return symbol.owner ? Field : Variable;
}

/// Those that the document declares, but for arguments and the values of a loop's turn.
std::vector<const Symbol*> listed_symbols(const Index& index) {
  std::vector<const Symbol*> symbols;
  for (const Symbol& symbol : index.names()) {
    if (!symbol.built_in() && symbol.origin.file == kMainFile && !symbol.local && !symbol.generated &&
        !index.is_loop(symbol.owner))
      symbols.push_back(&symbol);
  }
  return symbols;
}

std::string label_of(const Index& index, const Symbol& symbol) {
  return std::string(index.file().source.text(symbol.origin.range)) +
         (index.rank_of(symbol.id) > 0 ? "[]" : "");
}

Json flat_symbols(const Request& request) {
  const Index& index = request.index();
  Json::array_t list;
  for (const Symbol* symbol : listed_symbols(index)) {
    Json& item = list.emplace_back(
        object({{"name", label_of(index, *symbol)},
                {"kind", protocol_kind(*symbol)},
                {"location", request.document().location(index.statement_of(*symbol).extent)}}));
    if (symbol->owner) item["containerName"] = index.names()[symbol->owner].name;
  }
  return list;
}

// Members follow their owners, so from the end each is finished before its owner needs it.
Json symbol_tree(const Request& request) {
  const Index& index = request.index();
  std::map<SymbolId, Json::array_t> members;
  const auto take_members = [&](SymbolId owner) {
    std::ranges::reverse(members[owner]);
    return std::move(members[owner]);
  };
  const std::vector<const Symbol*> symbols = listed_symbols(index);
  for (const Symbol* symbol : llvm::reverse(symbols)) {
    Json& item = members[symbol->owner].emplace_back(
        object({{"name", label_of(index, *symbol)},
                {"detail", kind_name(index, *symbol)},
                {"kind", protocol_kind(*symbol)},
                {"range", request.document().range(index.statement_of(*symbol).extent)},
                {"selectionRange", request.document().range(symbol->origin.range)}}));
    if (members.contains(symbol->id)) item["children"] = take_members(symbol->id);
  }
  return take_members({});
}

struct Fold {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  std::string_view kind;
};

/// Runs of comment lines, and each paragraph that a comment of one line heads.
void add_comment_folds(const Request& request, std::vector<Fold>& folds) {
  enum class Content : std::uint8_t { Blank, Comment, Code, Braces };
  const Document& document = request.document();
  std::vector<Content> lines(request.source().line_count());
  for (const SourceRange comment : request.index().comments())
    lines[document.line_of(comment.begin)] = Content::Comment;
  const auto fill = [&](SourceRange range, Content content) {
    std::fill(lines.begin() + document.line_of(range.begin), lines.begin() + document.line_of(range.end) + 1,
              content);
  };
  for (const IndexedStatement& statement : request.index().statements()) fill(statement.range, Content::Code);
  // Folds must nest, so no paragraph crosses a brace.
  for (const Word& word : request.index().words()) {
    if (word.kind == syntax::TokenKind::LeftBrace || word.kind == syntax::TokenKind::RightBrace)
      fill(word.range, Content::Braces);
  }
  for (std::uint32_t first = 0, last = 0; first < lines.size(); first = ++last) {
    while (last + 1 < lines.size() && lines[last + 1] == lines[first]) ++last;
    if (lines[first] != Content::Comment) continue;
    std::uint32_t end = last;
    while (end + 1 < lines.size() && lines[end + 1] == Content::Code) ++end;
    if (end > last && first == last) folds.push_back({first, end, "region"});
    folds.push_back({first, last, "comment"});
  }
}

}  // namespace

Json document_symbols(const Request& request) {
  return request.client.symbol_tree ? symbol_tree(request) : flat_symbols(request);
}

Json folding_ranges(const Request& request) {
  const Document& document = request.document();
  std::vector<Fold> folds;
  for (const IndexedStatement& statement : request.index().statements()) {
    Fold fold{document.line_of(statement.range.begin), document.line_of(statement.extent.end)};
    // The closing brace stays in view.
    if (fold.last > fold.first && request.source().text(statement.extent).ends_with('}')) --fold.last;
    folds.push_back(fold);
  }
  add_comment_folds(request, folds);
  std::erase_if(folds, [](const Fold& fold) { return fold.last <= fold.first; });
  std::ranges::stable_sort(folds, {}, &Fold::first);

  Json::array_t list;
  for (const Fold& fold : folds) {
    Json& item = list.emplace_back(object({{"startLine", fold.first}, {"endLine", fold.last}}));
    if (!fold.kind.empty()) item["kind"] = fold.kind;
  }
  return list;
}

}  // namespace gcs::lsp::features
