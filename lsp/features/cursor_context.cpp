#include "lsp/features/cursor_context.h"
#include "lsp/workspace/roles.h"

#include <algorithm>

namespace gcs::lsp::features {
namespace {

using syntax::TokenKind;

/// The places of the parentheses and brackets that are still open after these words, outermost first.
std::vector<std::size_t> open_parentheses(std::span<const Word> words) {
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i].kind == TokenKind::LeftParen || words[i].kind == TokenKind::LeftBracket) open.push_back(i);
    if ((words[i].kind == TokenKind::RightParen || words[i].kind == TokenKind::RightBracket) && !open.empty())
      open.pop_back();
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

/// Takes the path at the cursor off the end of `before`.
void take_name(const Source& source, std::uint32_t cursor, CursorContext& context) {
  std::span<const Word>& before = context.before;
  if (before.empty() || before.back().range.end < cursor) return;
  const Word& last = before.back();
  const bool is_dot = source.text(last.range) == "." && before.size() > 1;
  if (!is_dot && (last.role == Role::Sign || last.role == Role::Number)) return;
  context.name = {is_dot ? last.range.end : last.range.begin, last.range.end};
  before = before.first(before.size() - 1);
  bool is_plain = true;
  for (std::uint32_t begin = context.name.begin; begin > 0 && source.text()[begin - 1] == '.';) {
    const std::size_t step = last_step_of(before);
    if (!context.owner) context.owner = step < before.size() ? before[step].symbol : SymbolId();
    if (step == before.size()) break;
    begin = before[step].range.begin;
    is_plain &= step + 1 == before.size();
    if (is_plain) context.name.begin = begin;
    before = before.first(step);
  }
}

/// `words` follow the opening parenthesis.
void read_operands(const Index& index, std::span<const Word> words, std::uint32_t cursor, OpenCall& call) {
  std::vector<SymbolId> operands(1);
  int depth = 0;
  for (const Word& word : words) {
    if (word.kind == TokenKind::LeftParen || word.kind == TokenKind::LeftBracket) ++depth;
    if ((word.kind == TokenKind::RightParen || word.kind == TokenKind::RightBracket) && --depth < 0) break;
    if (depth > 0 || word.kind == TokenKind::RightBracket) continue;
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

/// The word that says what the parenthesis at the end of `words` takes, or null.
const Word* callee_of(TokenKind keyword, std::span<const Word> words) {
  if (words.back().kind != TokenKind::LeftParen) return nullptr;
  const Word& previous = words[words.size() - 2];
  if (previous.role == Role::Callee) return &previous;
  const bool follows_name = previous.role == Role::Declaration || previous.kind == TokenKind::RightBracket;
  if (!follows_name || !is_placed(keyword)) return nullptr;
  return &words[words[0].kind == TokenKind::Construction ? 1 : 0];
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
  context.scope = statement->scope;
  if (cursor >= statement->range.end && !continues(source, words, cursor)) return context;

  context.keyword = statement->keyword;
  context.before = {words.begin(), std::ranges::partition_point(
                                       words, [&](const Word& word) { return word.range.begin < cursor; })};
  take_name(source, cursor, context);
  std::vector<std::size_t> open = open_parentheses(context.before);
  context.depth = static_cast<int>(open.size());
  for (; !open.empty() && open.back() > 0; open.pop_back()) {
    context.in_index |= words[open.back()].kind == TokenKind::LeftBracket;
    const Word* callee = callee_of(context.keyword, words.first(open.back() + 1));
    if (callee == nullptr) continue;
    if (callee->symbol) {
      context.call.callable = callable_of(index, index.names()[callee->symbol]);
    } else if (const Callable* known = find_callable(source.text(callee->range), index.space())) {
      context.call.callable = *known;
    }
    read_operands(index, words.subspan(open.back() + 1), cursor, context.call);
    break;
  }
  return context;
}

}  // namespace gcs::lsp::features
