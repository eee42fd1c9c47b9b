#include <algorithm>

#include "compiler/model/units.h"
#include "lsp/features/cursor_context.h"
#include "lsp/features/handlers.h"
#include "lsp/features/visible_names.h"
#include "lsp/workspace/roles.h"

namespace gcs::lsp::features {
namespace {

using syntax::TokenKind;

enum class ItemKind : std::uint8_t {
  Function = 3,
  Field = 5,
  Variable = 6,
  Class = 7,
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
  bool has_operands = false;
};

/// "(${1:a}, ${2:b})", with the names that signature help shows.
std::string operand_placeholders(const Callable& callable, int first) {
  std::string text;
  for (const Parameter& parameter : callable.overloads.front()) {
    if (parameter.label == "...") continue;
    text += (text.empty() ? "${" : ", ${") + std::to_string(first++) + ':' +
            parameter.label.substr(0, parameter.label.find(':')) + '}';
  }
  return '(' + text + ')';
}

class Completer {
 public:
  explicit Completer(const Request& request)
      : request_(request),
        index_(request.index()),
        context_(context_at(request.source(), index_, request.cursor())) {}

  Json list() && {
    if (const KindSet kinds = operand_kinds(); kinds != 0) {
      offer_operands(kinds);
    } else if (!context_.in_comment &&
               (context_.in_index || !context_.call.callable || !context_.call.callable->takes_entities()) &&
               !is_unasked()) {
      // Elsewhere, a list that opened by itself would be in the way.
      offer_by_place();
    }
    // An open list takes the Enter that was meant to end the line. So wherever a statement might end, the
    // editor is to ask again at each key, and gets nothing once the last word is finished.
    const bool may_end = !context_.before.empty() && context_.depth == 0;
    if (may_end && (has_typed_item_ || is_after_number())) items_.clear();
    return object({{"isIncomplete", may_end}, {"items", std::move(items_)}});
  }

 private:
  /// Whether a key that begins no word has brought the request.
  bool is_unasked() const {
    constexpr int kByTriggerCharacter = 2;
    constexpr int kForIncompleteList = 3;
    const Json& trigger = member(request_.params, "context", "triggerKind");
    return trigger == kByTriggerCharacter || (trigger == kForIncompleteList && typed_.empty());
  }

  bool is_after_number() const {
    const Word& last = context_.before.back();
    return last.role == Role::Number && last.range.end == context_.name.end;
  }

  void offer_by_place() {
    using enum TokenKind;
    if (context_.before.empty()) {
      offer_statements();
      return;
    }
    const Word& previous = context_.before.back();
    if (context_.keyword == Import || (context_.keyword == For && context_.depth == 0)) {
      if (previous.role == Role::Declaration) add({"in", ItemKind::Keyword, {}, {}, " range($1)"});
      if (previous.role == Role::Keyword && previous.kind == Name) offer(Callable::Kind::Range);
    } else if (context_.keyword == Shape) {
      if (previous.kind == LeftParen || previous.kind == Comma) offer_argument_kinds();
    } else if (previous.kind == Construction) {
      offer_entity_keywords();
      offer_shapes();
    } else if (previous.kind == Candidate || previous.kind == Colon) {
      offer_constraints();
      if (context_.before.size() == 2 && previous.kind == Colon) offer(Candidate);
    } else if (previous.kind == Space) {
      add({"2d"});
      add({"3d"});
    } else if (previous.kind == Unit) {
      offer_units(true);
    } else if (is_placed(context_.keyword) && context_.depth == 0) {
      offer_in_declaration(previous);
    } else if ((previous.kind != context_.keyword || context_.depth > 0) &&
               context_.before.front().kind != Space) {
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
    offer(TokenKind::For);
    if (!context_.body && !context_.scope) {
      offer(TokenKind::Shape);
      offer(TokenKind::Import);
    }
    offer_shapes();
  }

  void offer_shapes() {
    const auto offer_shape = [&](const Callable& shape) {
      add({shape.name, ItemKind::Class, shape.label(shape.overloads[0]), shape.help,
           " ${1:name}" + operand_placeholders(shape, 2) + (shape.name == "fillet" ? " = radius $0" : ""),
           true});
    };
    for (const Callable& outline : callables(index_.space())) {
      if (outline.kind == Callable::Kind::Shape && (!context_.body || outline.name.starts_with("poly")))
        offer_shape(outline);
    }
    for (const Symbol& symbol : index_.names()) {
      const bool is_usable = symbol.kind == SymbolKind::Shape &&
                             index_.file().shapes.lookup(symbol.name) == symbol.id &&
                             symbol.id != index_.outside_loops(context_.scope) &&
                             (index_.space() == 2 || !Index::is_in_library(symbol));
      if (is_usable && !context_.body) offer_shape(callable_of(index_, symbol));
    }
  }

  void offer_argument_kinds() {
    for (const Keyword& keyword : keywords()) {
      if (syntax::is_entity_keyword(keyword.token) && exists_in(keyword.spaces, index_.space()))
        add({syntax::spelling_of(keyword.token), ItemKind::Keyword, {}, keyword.help});
    }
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

  bool has(TokenKind kind) const {
    return std::ranges::any_of(context_.before, [&](const Word& word) {
      return word.kind == kind && (word.role == Role::Keyword || word.role == Role::Sign);
    });
  }

  void offer_in_declaration(const Word& previous) {
    using enum TokenKind;
    const TokenKind declared = context_.keyword;
    const std::string_view word =
        request_.source().text(context_.before[context_.before[0].kind == Construction ? 1 : 0].range);
    const bool is_round =
        declared == Circle || declared == Sphere || declared == Cylinder || word == "fillet";
    if (!has(Near) && !has(Equals)) {
      const bool is_named = previous.role == Role::Declaration || previous.kind == RightBracket;
      if (is_round
              ? previous.kind == RightParen
              : is_named && declared != Segment && declared != Arc && declared != Name && declared != Frame)
        offer(Near);
    } else if (word == "chamfer") {
      offer_in_expression(previous);
    } else if (previous.kind != Near && previous.kind != Equals) {
      offer_in_placement(previous);
    } else if (is_round) {
      offer(Radius);
    }
  }

  void offer_in_placement(const Word& previous) {
    using enum TokenKind;
    if (previous.kind == From || previous.kind == Toward) {
      offer_entities(kPoint, false);
    } else if (has(Radius) || has(Turn)) {
      if (has(About)) return;
      offer_in_expression(previous);
      if (has(Turn) && !awaits_value(previous)) offer(About);
    } else if (context_.keyword == Frame) {
      if (!has(Normal)) offer(Normal);
      if (!has(Along)) offer(Along);
    } else if (!has(Along) && !has(Normal)) {
      if (has(Near) && !has(Toward)) offer(has(From) ? Toward : From);
      if (context_.keyword == Line) offer(Along);
      if (context_.keyword == Plane) offer(Normal);
      if (context_.keyword == Body) offer(Turn);
    }
  }

  static bool awaits_value(const Word& previous) {
    return previous.role == Role::Sign
               ? previous.kind != TokenKind::RightParen && previous.kind != TokenKind::RightBracket
               : previous.role == Role::Keyword && previous.kind != TokenKind::Pi;
  }

  void offer_in_expression(const Word& previous) {
    if (previous.role == Role::Number) offer_units(false);
    if (!awaits_value(previous)) return;
    for (const VisibleName& name : visible_names(index_, context_, false)) {
      const Symbol& symbol = *name.symbol;
      if (symbol.kind == SymbolKind::Param &&
          index_.statement_of(symbol).range.begin != context_.before.front().range.begin)
        offer(symbol, name.path);
    }
    if (context_.owner) return;
    if (!context_.in_index && (context_.keyword == TokenKind::End || context_.keyword == TokenKind::Measure))
      offer(Callable::Kind::Measurement);
    offer(Callable::Kind::Function);
    offer(TokenKind::Pi);
  }

  /// None unless an entity belongs at the cursor.
  KindSet operand_kinds() const {
    const OpenCall& call = context_.call;
    if (!call.callable || context_.in_index) return 0;
    KindSet kinds = 0;
    for (const Overload& overload : call.callable->overloads) {
      if (call.callable->kind == Callable::Kind::Shape || takes_arrays()) {
        if (!overload.empty()) kinds |= overload[std::min(call.position, overload.size() - 1)].kinds;
        continue;
      }
      const unsigned open = open_parameters(overload, call.other_kinds);
      for (std::size_t i = 0; i < overload.size(); ++i)
        kinds |= ((open >> i) & 1U) != 0 ? overload[i].kinds : 0;
    }
    return kinds;
  }

  bool takes_arrays() const {
    const std::string_view name = context_.call.callable ? context_.call.callable->name : "";
    const MeasurementKind* measurement = find_measurement(name);
    return name == "polygon" || name == "polyline" ||
           (measurement != nullptr && measurement->reads == MeasurementKind::Reads::Outline);
  }

  void offer_operands(KindSet kinds) {
    const TokenKind previous = context_.before.back().kind;
    if (previous == TokenKind::LeftParen || previous == TokenKind::Comma) offer_entities(kinds, true);
  }

  void offer_entities(KindSet kinds, bool parts) {
    const OpenCall& call = context_.call;
    const RelationKind* relation = call.callable ? find_relation(call.callable->name) : nullptr;
    const bool needs_sketch = relation != nullptr && relation->needs_sketch;
    for (const auto& [symbol, path, stem] : visible_names(index_, context_, parts)) {
      if (symbol->kind == SymbolKind::Outline && takes_arrays() && (kinds & kSegment) != 0)
        offer(*symbol, path);
      if (symbol->kind != SymbolKind::Entity || (kinds & kind_set(symbol->entity_kind)) == 0) continue;
      const bool is_member = symbol->owner && index_.names()[symbol->owner].is_body();
      // One symbol stands for all the elements of an array, and for a member of each instance.
      const bool is_single =
          (path == Index::name_of(*symbol) || is_member) && path.find('[') == std::string::npos;
      if (is_single && std::ranges::count(call.others, symbol->id) > 0) continue;
      if (needs_sketch && (is_member || symbol->built_in())) continue;
      if (takes_arrays() && stem != path) offer(*symbol, stem);
      offer(*symbol, path);
    }
  }

  void offer_units(bool only_lengths) {
    for (const Unit& unit : units()) {
      if (!only_lengths || unit.dimension == kLength)
        add({unit.name, ItemKind::Unit, unit.dimension == kLength ? "length" : "angle"});
    }
  }

  void offer(const Symbol& symbol, std::string_view label) {
    add({label, symbol.owner ? ItemKind::Field : ItemKind::Variable, std::string(kind_name(index_, symbol))});
  }

  void offer(Callable::Kind kind) {
    for (const Callable& callable : callables(index_.space())) {
      if (callable.kind == kind)
        add({callable.name, ItemKind::Function, callable.label(callable.overloads.front()), callable.help,
             operand_placeholders(callable, 1), true});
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
    has_typed_item_ |= item.label == typed_ && item.snippet.empty() && item.label != "near";
    // Items keep their order where an editor finds them equally good matches.
    const std::string rank = std::to_string(items_.size());
    Json json = object(
        {{"label", item.label},
         {"kind", static_cast<int>(item.kind)},
         {"sortText", static_cast<char>('a' + rank.size()) + rank},
         {"textEdit", object({{"range", replaced_},
                              {"newText", std::string(item.label) + (expands ? item.snippet : "")}})}});
    if (expands) json["insertTextFormat"] = kSnippetFormat;
    if (expands && item.has_operands && request_.client.status)
      json["command"] =
          object({{"title", "Show the operands"}, {"command", "editor.action.triggerParameterHints"}});
    if (!item.detail.empty()) json["detail"] = item.detail;
    if (!item.help.empty())
      json["documentation"] = markup(std::string(item.help), request_.client.markdown_completion);
    items_.push_back(std::move(json));
  }

  const Request& request_;
  const Index& index_;
  CursorContext context_;
  Json replaced_ = request_.document().range(context_.name);
  std::string_view typed_ = request_.source().text(context_.name);
  Json::array_t items_;
  bool has_typed_item_ = false;  ///< Whether the word at the cursor is an item that needs nothing after it.
};

}  // namespace

Json completions(const Request& request) { return Completer(request).list(); }

}  // namespace gcs::lsp::features
