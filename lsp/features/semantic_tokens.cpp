#include <algorithm>
#include <optional>

#include "lsp/features/handlers.h"
#include "lsp/workspace/solved_figure.h"
#include "solver/format/json_writer.h"

namespace gcs::lsp::features {
namespace {

// Both in the order of the legend.
enum class Type : std::uint8_t { Keyword, Comment, Number, Function, Variable, Parameter, Property, Label };
enum Modifier : std::uint8_t { Declaration = 1, DefaultLibrary = 2, Free = 4 };

struct Span {
  SourceRange range;
  Type type = Type::Keyword;
  unsigned modifiers = 0;
};

Store<SymbolId, bool> free_symbols(const Index& index, const compiler::Compilation& compilation) {
  Store<SymbolId, bool> free(index.names().size());
  const auto motions = motions_of(compilation);
  for (const EntityId entity : motions.ids()) {
    if (motions[entity].empty()) continue;
    const SymbolId symbol =
        index.symbol_at(compilation.model.sources, compilation.model.entities[entity].origin);
    if (symbol) free[symbol] = true;
  }
  return free;
}

Type type_of(const Symbol& symbol) {
  if (symbol.kind == SymbolKind::Shape) return Type::Function;
  if (symbol.kind >= SymbolKind::Entity) return Type::Variable;
  if (symbol.kind == SymbolKind::Label) return Type::Label;
  return symbol.kind == SymbolKind::Param ? Type::Parameter : Type::Property;
}

std::optional<Span> span_of(const Word& word, const Index& index, const Store<SymbolId, bool>& free) {
  if (word.role == Role::Keyword) return Span{word.range, Type::Keyword};
  if (word.role == Role::Number || word.role == Role::Unit) return Span{word.range, Type::Number};
  if (word.role == Role::Callee && !word.symbol) return Span{word.range, Type::Function, DefaultLibrary};
  if (!word.symbol || word.role == Role::ImportPath) return std::nullopt;
  const Symbol& symbol = index.names()[word.symbol];
  Span span{word.range, type_of(symbol)};
  if (word.role == Role::Declaration) span.modifiers |= Declaration;
  if (symbol.built_in() || Index::is_in_library(symbol)) span.modifiers |= DefaultLibrary;
  if (free[word.symbol]) span.modifiers |= Free;
  return span;
}

/// Five numbers for each, with its place relative to the last one's.
std::string encode(const Document& document, const std::vector<Span>& spans) {
  format::JsonWriter data;
  data.begin_object();
  data.key("data").begin_array();
  std::uint32_t line = 0;
  std::uint32_t offset = 0;
  for (const Span& span : spans) {
    std::uint32_t lines_down = 0;
    const Source& source = document.source();
    for (; line + 1 < source.line_count() && source.line_range(line + 2).begin <= span.range.begin;
         ++lines_down)
      offset = source.line_range(++line + 1).begin;
    data.integer(lines_down);
    data.integer(document.width_of({offset, span.range.begin}));
    data.integer(document.width_of(span.range));
    data.integer(static_cast<int>(span.type));
    data.integer(span.modifiers);
    offset = span.range.begin;
  }
  data.end_array();
  data.end_object();
  return std::move(data).finish();
}

}  // namespace

Json semantic_legend() {
  return object({{"tokenTypes", Json::array_t{"keyword", "comment", "number", "function", "variable",
                                              "parameter", "property", "label"}},
                 {"tokenModifiers", Json::array_t{"declaration", "defaultLibrary", "free"}}});
}

std::string semantic_tokens(const Request& request) {
  const Index& index = request.index();
  const Store<SymbolId, bool> free = free_symbols(index, request.compilation());
  std::vector<Span> spans;
  for (const Word& word : index.words()) {
    if (const std::optional<Span> span = span_of(word, index, free)) spans.push_back(*span);
  }
  for (const SourceRange comment : index.comments()) spans.push_back({comment, Type::Comment});
  std::erase_if(spans, [lines = request.lines()](const Span& span) { return !touch(span.range, lines); });
  std::ranges::sort(spans, {}, [](const Span& span) { return span.range.begin; });
  return encode(request.document(), spans);
}

}  // namespace gcs::lsp::features
