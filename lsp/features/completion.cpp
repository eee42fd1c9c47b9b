#include <algorithm>

#include "compiler/model/units.h"
#include "lsp/features/cursor_context.h"
#include "lsp/features/handlers.h"

namespace gcs::lsp::features {
namespace {

using syntax::TokenKind;

enum class ItemKind : std::uint8_t {
  Function = 3,
  Field = 5,
  Variable = 6,
  Unit = 11,
  Value = 12,
  Keyword = 14
};

struct Item {
  std::string_view label;
  ItemKind kind = ItemKind::Value;
  std::string detail;
  std::string_view help;
  std::string snippet;  ///< What follows the label.
};

class Completer {
 public:
  explicit Completer(const Request& request)
      : request_(request),
        index_(request.index()),
        context_(context_at(request.source(), index_, request.cursor())) {}

  Json list() && {
    constexpr int kByTriggerCharacter = 2;
    const Callable* callable = context_.call.callable;
    if (callable != nullptr && callable->takes_entities()) {
      offer_operands();
    } else if (!context_.in_comment &&
               member(request_.params, "context", "triggerKind") != kByTriggerCharacter) {
      // Elsewhere, a list that opened by itself would be in the way.
      offer_by_place();
    }
    return object({{"isIncomplete", false}, {"items", std::move(items_)}});
  }

 private:
  void offer_by_place() {
    using enum TokenKind;
    if (context_.before.empty()) {
      offer_statements();
      return;
    }
    const Word& previous = context_.before.back();
    if (previous.kind == Construction) {
      offer_entity_keywords();
    } else if (previous.kind == Candidate || previous.kind == Colon) {
      offer_constraints();
      if (context_.before.size() == 2 && previous.kind == Colon) offer(Candidate);
    } else if (previous.kind == Space) {
      add({"2d"});
      add({"3d"});
    } else if (previous.kind == Unit) {
      offer_units(true);
    } else if (syntax::is_entity_keyword(context_.keyword) && context_.depth == 0) {
      offer_in_declaration(previous);
    } else if (previous.kind != context_.keyword && context_.before.front().kind != Space) {
      offer_in_expression(previous);
    }
  }

  void offer_statements() {
    if (!context_.body) {
      offer_constraints();
      for (const TokenKind token : {TokenKind::Param, TokenKind::Measure, TokenKind::Candidate}) offer(token);
      const auto is_earlier_content = [&](const IndexedStatement& statement) {
        const TokenKind first = index_.words(statement).front().kind;
        return statement.range.begin < context_.name.begin && first != TokenKind::Space &&
               first != TokenKind::Unit;
      };
      if (std::ranges::none_of(index_.statements(), is_earlier_content)) {
        offer(TokenKind::Space);
        offer(TokenKind::Unit);
      }
    }
    offer(TokenKind::Construction);
    offer_entity_keywords();
  }

  void offer_constraints() {
    offer(Callable::Kind::Relation);
    offer(Callable::Kind::Measurement);
  }

  void offer_entity_keywords() {
    for (const Keyword& keyword : keywords()) {
      if (syntax::is_entity_keyword(keyword.token) && !(context_.body && keyword.token == TokenKind::Body))
        offer(keyword.token);
    }
  }

  void offer_in_declaration(const Word& previous) {
    using enum TokenKind;
    const TokenKind declared = context_.keyword;
    const auto has = [&](TokenKind kind) {
      return std::ranges::any_of(context_.before, [&](const Word& word) {
        return word.kind == kind && (word.role == Role::Keyword || word.role == Role::Sign);
      });
    };
    const bool is_round = declared == Circle || declared == Sphere || declared == Cylinder;
    if (!has(Near) && !has(Equals)) {
      const bool is_ready =
          is_round ? previous.kind == RightParen
                   : previous.role == Role::Declaration && declared != Segment && declared != Arc;
      if (is_ready) offer(Near);
    } else if (previous.kind == Near || previous.kind == Equals) {
      if (is_round) offer(Radius);
    } else if (has(Radius) || has(Turn)) {
      if (has(About)) return;
      offer_in_expression(previous);
      if (has(Turn) && !awaits_value(previous)) offer(About);
    } else if (!has(Along) && !has(Normal)) {
      if (declared == Line) offer(Along);
      if (declared == Plane) offer(Normal);
      if (declared == Body) offer(Turn);
    }
  }

  static bool awaits_value(const Word& previous) {
    return previous.role == Role::Sign ? previous.kind != TokenKind::RightParen
                                       : previous.role == Role::Keyword && previous.kind != TokenKind::Pi;
  }

  void offer_in_expression(const Word& previous) {
    if (previous.role == Role::Number) offer_units(false);
    if (!awaits_value(previous)) return;
    for (const Symbol& symbol : index_.names()) {
      if (symbol.kind != SymbolKind::Param) continue;
      const bool defines_itself = index_.statement_of(symbol).begin == context_.before.front().range.begin;
      if (!defines_itself) offer(symbol, symbol.name);
    }
    if (context_.keyword == TokenKind::End || context_.keyword == TokenKind::Measure)
      offer(Callable::Kind::Measurement);
    offer(Callable::Kind::Function);
    offer(TokenKind::Pi);
  }

  void offer_operands() {
    const OpenCall& call = context_.call;
    const TokenKind previous = context_.before.back().kind;
    if (previous != TokenKind::LeftParen && previous != TokenKind::Comma) return;
    KindSet kinds = 0;
    for (const Overload& overload : call.callable->overloads) {
      const unsigned open = open_parameters(overload, call.other_kinds);
      for (std::size_t i = 0; i < overload.size(); ++i)
        kinds |= ((open >> i) & 1U) != 0 ? overload[i].kinds : 0;
    }
    const Path typed(request_.source().text(context_.name));
    const SymbolId owner = index_.names().resolve(Path(typed.parent()));
    if (!typed.is_simple() && !owner) return;
    const RelationKind* relation = find_relation(call.callable->name);
    const bool needs_sketch = relation != nullptr && relation->needs_sketch;
    for (const Symbol& symbol : index_.names()) {
      if (symbol.kind != SymbolKind::Entity || (kinds & kind_set(symbol.entity_kind)) == 0) continue;
      if ((owner && symbol.owner != owner) || std::ranges::count(call.others, symbol.id) > 0) continue;
      if (needs_sketch && (symbol.owner || symbol.built_in())) continue;
      if (!context_.body) {
        offer(symbol, symbol.name);
      } else if (symbol.owner == context_.body) {
        offer(symbol, request_.source().text(symbol.origin.range));
      }
    }
  }

  void offer_units(bool only_lengths) {
    for (const Unit& unit : units()) {
      if (!only_lengths || unit.dimension == kLength)
        add({unit.name, ItemKind::Unit, unit.dimension == kLength ? "length" : "angle"});
    }
  }

  void offer(const Symbol& symbol, std::string_view label) {
    add({label, symbol.owner ? ItemKind::Field : ItemKind::Variable, std::string(kind_name(symbol))});
  }

  void offer(Callable::Kind kind) {
    for (const Callable& callable : callables(index_.space())) {
      if (callable.kind == kind)
        add({callable.name, ItemKind::Function, callable.label(callable.overloads.front()), callable.help,
             "($1)"});
    }
  }

  void offer(TokenKind token) {
    const Keyword& keyword = *find_keyword(token);
    if (!exists_in(keyword.spaces, index_.space())) return;
    std::string snippet(keyword.snippet);
    if (const std::size_t at = snippet.find('@'); at != std::string::npos)
      snippet.replace(at, 1, index_.space() == 3 ? ", ${4:0}" : "");
    // A member's position is exact.
    if (const std::size_t at = snippet.find("near"); at != std::string::npos && context_.body)
      snippet.replace(at, 4, "=");
    add({syntax::spelling_of(token), ItemKind::Keyword, {}, keyword.help, std::move(snippet)});
  }

  /// Whether the rest of what a snippet would write is there already.
  bool is_continued(ItemKind kind) const {
    const Source& source = request_.source();
    const std::string_view rest = source.text(
        {context_.name.end,
         std::max(context_.name.end, source.line_range(source.locate(context_.name.end).line).end)});
    const std::size_t next = rest.find_first_not_of(" \t");
    return next != std::string_view::npos &&
           (kind == ItemKind::Function ? rest[next] == '(' : rest[next] != '#');
  }

  void add(const Item& item) {
    constexpr int kSnippetFormat = 2;
    const bool expands = request_.client.snippets && !item.snippet.empty() && !is_continued(item.kind);
    // Items keep their order where an editor finds them equally good matches.
    const std::string rank = std::to_string(items_.size());
    Json json = object(
        {{"label", item.label},
         {"kind", static_cast<int>(item.kind)},
         {"sortText", static_cast<char>('a' + rank.size()) + rank},
         {"textEdit", object({{"range", replaced_},
                              {"newText", std::string(item.label) + (expands ? item.snippet : "")}})}});
    if (expands) json["insertTextFormat"] = kSnippetFormat;
    if (!item.detail.empty()) json["detail"] = item.detail;
    if (!item.help.empty())
      json["documentation"] = markup(std::string(item.help), request_.client.markdown_completion);
    items_.push_back(std::move(json));
  }

  const Request& request_;
  const Index& index_;
  CursorContext context_;
  Json replaced_ = request_.document().range(context_.name);
  Json::array_t items_;
};

}  // namespace

Json completions(const Request& request) { return Completer(request).list(); }

}  // namespace gcs::lsp::features
