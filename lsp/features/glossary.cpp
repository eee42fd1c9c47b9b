#include "lsp/features/glossary.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "compiler/model/arithmetic.h"
#include "lsp/protocol/json.h"

namespace gcs::lsp::features {
namespace {

using syntax::TokenKind;

constexpr auto kKeywords = std::to_array<Keyword>({
    {TokenKind::Space, "Whether the figure is `2d`, the default, or `3d`. It comes before other statements.",
     " ${1|2d,3d|}"},
    {TokenKind::Unit, "The file's unit of length; `mm` by default. It comes before other statements.",
     " ${1|mm,um,cm,m,in,ft|}"},
    {TokenKind::Param, "An input, which can be set when the plan runs.", " ${1:name} = ${2:value}"},
    {TokenKind::Measure, "An output. It constrains nothing.", " ${1:name} = $0"},
    {TokenKind::Candidate, "Offers a constraint to completion without enforcing it.", " "},
    {TokenKind::Construction, "Marks a helper, which is drawn dashed.", " "},
    {TokenKind::Point, "A point.", " ${1:P} near (${2:0}, ${3:0}@)"},
    {TokenKind::Segment,
     "The segment from one point to another. In a constraint it stands for its whole line.",
     " ${1:s}($2, $3)"},
    {TokenKind::Line, "A line through two points, or a free one: `line l near (x, y) along (dx, dy)`.",
     " ${1:l}($2, $3)"},
    {TokenKind::Circle, "A circle about a point. Its radius is free.", " ${1:c}($2) near radius ${3:10}",
     Spaces::Only2d},
    {TokenKind::Arc, "An arc about a point, counter-clockwise from its start to its end.",
     " ${1:a}($2, $3, $4)", Spaces::Only2d},
    {TokenKind::Plane,
     "A plane through three points, or a free one: `plane h near (x, y, z) normal (a, b, c)`.",
     " ${1:h}($2, $3, $4)", Spaces::Only3d},
    {TokenKind::Sphere, "A sphere about a point. Its radius is free.", " ${1:s}($2) near radius ${3:10}",
     Spaces::Only3d},
    {TokenKind::Cylinder, "A cylinder about a line. Its radius is free.", " ${1:c}($2) near radius ${3:10}",
     Spaces::Only3d},
    {TokenKind::Frame,
     "A place with axes, for joints: z is its `normal`, and x is `along`. Outside a body it is ground.",
     " ${1:f} = (${2:0}, ${3:0}@)", Spaces::Only3d},
    {TokenKind::Body, "A rigid part. Its members are given exactly, in its own frame.",
     " ${1:b} near (${2:0}, ${3:0}@) {\n\t$0\n}"},
    {TokenKind::For,
     "Repeats its statements for each whole number of a range. What it declares needs an index.",
     " ${1:i} in range(${2:n}) {\n\t$0\n}"},
    {TokenKind::Shape,
     "Statements to be used again. An argument with a kind is an entity, and one without is a value.",
     " ${1:name}(${2:point A, size}) {\n\t$0\n}"},
    {TokenKind::Import, "Brings in the shapes of another file. Its path starts from this file's folder.",
     " \"$1\""},
    {TokenKind::From, "The point from whose sketch this position is counted.", " "},
    {TokenKind::Toward, "The point toward which the first coordinate runs.", " "},
    {TokenKind::Near,
     "A rough position, which chooses among solutions and is never a constraint. `=` makes it exact.", ""},
    {TokenKind::Pi, "The ratio of a circle's circumference to its diameter.", ""},
    {TokenKind::Along, "The direction of a line, or of a frame's x axis.", " (${2:1}, ${3:0}@)"},
    {TokenKind::Normal, "The normal of a plane, or a frame's z axis.", " (${1:0}, ${2:0}, ${3:1})",
     Spaces::Only3d},
    {TokenKind::Radius, "The radius: rough after `near`, and exact after `=`.", " "},
    {TokenKind::Turn, "The angle by which the body is turned, counter-clockwise.", " "},
    {TokenKind::About, "The axis that the body is turned about.", " (${1:0}, ${2:0}, ${3:1})",
     Spaces::Only3d},
});

/// "circle | arc". A segment goes without saying where a line will do.
std::string type_name(KindSet kinds) {
  if (kinds == kAnything) return "entity";
  if ((kinds & kStraight) == kStraight) kinds ^= kSegment;
  std::string text;
  for (const EntityKind kind : kEntityKinds) {
    if ((kinds & kind_set(kind)) != 0) text.append(text.empty() ? "" : " | ").append(name_of(kind));
  }
  return text;
}

Parameter entity_parameter(const std::string& name, KindSet kinds) {
  return {name + ": " + type_name(kinds), kinds};
}

std::vector<Overload> overloads_of(std::span<const Signature> signatures, int space) {
  std::vector<Overload> overloads;
  for (const Signature& signature : signatures) {
    if (!exists_in(signature.spaces, space)) continue;
    Overload& overload = overloads.emplace_back();
    for (const KindSet kinds : signature.operands)
      overload.push_back(entity_parameter({static_cast<char>('a' + overload.size())}, kinds));
  }
  return overloads;
}

Overload overload_of(const Function& function) {
  if (function.takes_more) return {{"a"}, {"b"}, {"..."}};
  return function.arity == 1 ? Overload{{"value"}} : Overload{{"y"}, {"x"}};
}

std::vector<Callable> list_callables(int space) {
  using Kind = Callable::Kind;
  std::vector<Callable> list;
  for (const RelationKind& kind : relation_kinds())
    list.push_back({kind.name, std::string(kind.help), Kind::Relation, overloads_of(kind.signatures, space)});
  for (const MeasurementKind& kind : measurement_kinds())
    list.push_back(
        {kind.name, std::string(kind.help), Kind::Measurement, overloads_of(kind.signatures, space)});
  std::erase_if(list, [](const Callable& callable) { return callable.overloads.empty(); });
  for (const Function& function : functions())
    list.push_back({function.name, std::string(function.help), Kind::Function, {overload_of(function)}});

  const auto declare = [&](TokenKind token, KindSet kinds, std::initializer_list<const char*> names) {
    const Keyword& keyword = *find_keyword(token);
    if (!exists_in(keyword.spaces, space)) return;
    Overload parts;
    for (const char* name : names) parts.push_back(entity_parameter(name, kinds));
    list.push_back(
        {syntax::spelling_of(token), std::string(keyword.help), Kind::Declaration, {std::move(parts)}});
  };
  declare(TokenKind::Segment, kPoint, {"start", "end"});
  declare(TokenKind::Line, kPoint, {"from", "to"});
  declare(TokenKind::Circle, kPoint, {"centre"});
  declare(TokenKind::Arc, kPoint, {"centre", "start", "end"});
  declare(TokenKind::Plane, kPoint, {"a", "b", "c"});
  declare(TokenKind::Sphere, kPoint, {"centre"});
  declare(TokenKind::Cylinder, kStraight, {"axis"});

  list.push_back({"range",
                  "The whole numbers from `first`, or from 0, up to `end` but without it.",
                  Kind::Range,
                  {{{"end"}}, {{"first"}, {"end"}}}});
  const Overload points{entity_parameter("first", kPoint), {"...", kPoint}};
  list.push_back({"polygon",
                  "A closed chain through these points, or through all of an array. Its segments are "
                  "`side[0]` and so on.",
                  Kind::Shape,
                  {points}});
  list.push_back({"polyline",
                  "An open chain through these points, or through all of an array. Its segments are "
                  "`side[0]` and so on.",
                  Kind::Shape,
                  {points}});
  if (space == 3) return list;
  const Overload sides{entity_parameter("a", kSegment), entity_parameter("b", kSegment)};
  list.push_back({"fillet",
                  "An arc that rounds the corner where two segments end: `= radius r` or `near radius r`. It "
                  "has a `center`, a `start` and an `end`.",
                  Kind::Shape,
                  {sides}});
  list.push_back({"chamfer",
                  "A straight cut across the corner where two segments end. `= 3` takes 3 from each.",
                  Kind::Shape,
                  {sides}});
  return list;
}

}  // namespace

std::string Callable::label(const Overload& overload) const {
  return std::string(name) + '(' + joined(overload, &Parameter::label) + ')';
}

std::span<const Callable> callables(int space) {
  static const std::array lists = {list_callables(2), list_callables(3)};
  return lists[space == 2 ? 0 : 1];
}

const Callable* find_callable(std::string_view name, int space) {
  const std::span<const Callable> list = callables(space);
  const auto found = std::ranges::find(list, name, &Callable::name);
  return found != list.end() ? &*found : nullptr;
}

Callable callable_of(const Index& index, const Symbol& shape) {
  const IndexedFile& file = index.file(shape.origin.file);
  Callable callable{.name = shape.name, .kind = Callable::Kind::Shape, .overloads = {{}}};
  for (const Word& word : file.words_of(index.statement_of(shape))) {
    if (word.role != Role::Declaration || word.symbol == shape.id) continue;
    const Symbol& argument = index.names()[word.symbol];
    const std::string name(Index::name_of(argument));
    const KindSet kinds =
        argument.entity_kind == EntityKind::Line ? kStraight : kind_set(argument.entity_kind);
    callable.overloads[0].push_back(argument.kind == SymbolKind::Entity ? entity_parameter(name, kinds)
                                                                        : Parameter{name});
  }
  for (std::uint32_t line = file.source.locate(shape.origin.range.begin).line - 1; line > 0; --line) {
    const llvm::StringRef text = llvm::StringRef(file.source.text(file.source.line_range(line))).trim();
    if (!text.startswith("#") && !text.startswith("//")) break;
    callable.help.insert(0, text.ltrim("#/ ").str() + (callable.help.empty() ? "" : " "));
  }
  // A comment is text, and must not become a link, a picture or HTML.
  for (std::size_t at = 1; at < callable.help.size(); ++at) {
    const std::string_view pair = std::string_view(callable.help).substr(at - 1, 2);
    if (pair == "](" || (pair[0] == '<' && pair[1] != '=' && pair[1] != ' ')) callable.help.insert(at, " ");
  }
  return callable;
}

unsigned open_parameters(const Overload& overload, std::span<const KindSet> given) {
  if (given.size() >= overload.size()) return 0;
  std::vector<unsigned> order(overload.size());
  std::iota(order.begin(), order.end(), 0);
  const auto fits = [&](KindSet kinds, unsigned parameter) {
    return (kinds & overload[parameter].kinds) != 0;
  };
  unsigned open = 0;
  do {
    if (std::equal(given.begin(), given.end(), order.begin(), fits)) open |= 1U << order[given.size()];
  } while (std::ranges::next_permutation(order).found);
  return open;
}

std::span<const Keyword> keywords() { return kKeywords; }

const Keyword* find_keyword(TokenKind token) {
  const auto* const found = std::ranges::find(kKeywords, token, &Keyword::token);
  return found != kKeywords.end() ? found : nullptr;
}

std::string_view kind_name(const Index& index, const Symbol& symbol) {
  if (symbol.kind == SymbolKind::Shape) return "shape";
  if (symbol.kind == SymbolKind::Instance || symbol.kind == SymbolKind::Outline) {
    const IndexedFile& file = index.file(symbol.origin.file);
    return file.source.text(file.word_at(symbol.origin.range.begin)[-1].range);
  }
  if (symbol.kind == SymbolKind::Entity) return name_of(symbol.entity_kind);
  if (symbol.kind == SymbolKind::Label) return "constraint";
  return symbol.kind == SymbolKind::Param ? "param" : "measure";
}

Json markup(std::string text, bool markdown) {
  if (!markdown) std::erase(text, '`');
  return object({{"kind", markdown ? "markdown" : "plaintext"}, {"value", std::move(text)}});
}

}  // namespace gcs::lsp::features
