#include "lsp/features/cursor_context.h"

#include <algorithm>

namespace gcs::lsp::features {
namespace {

using syntax::TokenKind;

/// The places of the parentheses that are still open after these words, outermost first.
std::vector<std::size_t> open_parentheses(std::span<const Word> words) {
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i].kind == TokenKind::LeftParen) open.push_back(i);
    if (words[i].kind == TokenKind::RightParen && !open.empty()) open.pop_back();
  }
  return open;
}

/// Whether a statement goes on at a cursor after its last word.
bool continues(const Source& source, std::span<const Word> words, std::uint32_t cursor) {
  const Word& last = words.back();
  if (last.kind == TokenKind::LeftBrace || last.kind == TokenKind::RightBrace) return false;
  if (source.text({last.range.end, cursor}).find_first_of("\r\n;") == std::string_view::npos) return true;
  return last.role == Role::Sign && last.kind != TokenKind::RightParen && !open_parentheses(words).empty();
}

/// Takes the name at the cursor off the end of `before`.
SourceRange take_name(const Source& source, std::span<const Word>& before, std::uint32_t cursor) {
  SourceRange name{cursor, cursor};
  if (before.empty() || before.back().range.end < cursor) return name;
  const auto take = [&] {
    name = {before.back().range.begin, std::max(name.end, before.back().range.end)};
    before = before.first(before.size() - 1);
  };
  const bool after_dot = source.text(before.back().range) == "." && before.size() > 1;
  if (!after_dot && (before.back().role == Role::Sign || before.back().role == Role::Number)) return name;
  const bool is_member = before.back().kind == TokenKind::Member && before.back().range.begin > 0 &&
                         source.text()[before.back().range.begin - 1] == '.';
  take();
  if (!before.empty() && (is_member || (after_dot && before.back().range.end == name.begin))) take();
  return name;
}

/// `words` follow the opening parenthesis.
void read_operands(const Index& index, std::span<const Word> words, std::uint32_t cursor, OpenCall& call) {
  std::vector<SymbolId> operands(1);
  int depth = 0;
  for (const Word& word : words) {
    if (word.kind == TokenKind::LeftParen) ++depth;
    if (word.kind == TokenKind::RightParen && --depth < 0) break;
    if (depth > 0) continue;
    if (word.kind == TokenKind::Comma) {
      if (word.range.begin < cursor) ++call.position;
      operands.emplace_back();
    } else {
      operands.back() = word.symbol;
    }
  }
  operands.erase(operands.begin() + static_cast<std::ptrdiff_t>(call.position));
  for (const SymbolId id : operands) {
    const bool is_entity = id && index.names()[id].kind == SymbolKind::Entity;
    call.other_kinds.push_back(is_entity ? kind_set(index.names()[id].entity_kind) : kAnything);
  }
  call.others = std::move(operands);
}

}  // namespace

CursorContext context_at(const Source& source, const Index& index, std::uint32_t cursor) {
  CursorContext context{.name = {cursor, cursor}};
  context.in_comment = std::ranges::any_of(
      index.comments(), [&](SourceRange comment) { return comment.begin < cursor && cursor <= comment.end; });
  const IndexedStatement* statement = index.statement_before(cursor);
  if (statement == nullptr || context.in_comment) return context;
  const std::span<const Word> words = index.words(*statement);
  context.body = statement->body;
  if (cursor >= statement->range.end && !continues(source, words, cursor)) return context;

  context.keyword = statement->keyword;
  context.before = {words.begin(), std::ranges::partition_point(
                                       words, [&](const Word& word) { return word.range.begin < cursor; })};
  context.name = take_name(source, context.before, cursor);
  std::vector<std::size_t> open = open_parentheses(context.before);
  context.depth = static_cast<int>(open.size());
  for (; !open.empty() && open.back() > 0; open.pop_back()) {
    const Word& callee = words[open.back() - 1];
    const bool declares = callee.role == Role::Declaration && syntax::is_entity_keyword(context.keyword);
    if (callee.role != Role::Callee && !declares) continue;
    context.call.callable = find_callable(
        declares ? syntax::spelling_of(context.keyword) : source.text(callee.range), index.space());
    read_operands(index, words.subspan(open.back() + 1), cursor, context.call);
    break;
  }
  return context;
}

}  // namespace gcs::lsp::features
