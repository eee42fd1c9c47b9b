#include "lsp/workspace/index.h"

#include <algorithm>

#include "compiler/semantics/built_ins.h"
#include "compiler/semantics/declarations.h"
#include "compiler/support/composed.h"
#include "compiler/syntax/statement_reader.h"

namespace gcs::lsp::inline workspace {
namespace {

using syntax::is_entity_keyword;
using syntax::Token;
using syntax::TokenKind;

bool declares(TokenKind keyword) {
  return is_entity_keyword(keyword) || keyword == TokenKind::Param || keyword == TokenKind::Measure;
}

TokenKind keyword_of(std::span<const Token> tokens) {
  const TokenKind kind = tokens[tokens.size() > 1 && tokens[0].kind == TokenKind::Construction ? 1 : 0].kind;
  return declares(kind) ? kind : TokenKind::End;
}

/// Tells the words of one statement apart, in order.
class RoleReader {
 public:
  explicit RoleReader(TokenKind keyword) : keyword_(keyword) {}

  Role read(TokenKind kind, TokenKind next) {
    const Role role = role_of(kind, next);
    if (kind == TokenKind::LeftParen) ++depth_;
    if (kind == TokenKind::RightParen) --depth_;
    if (depth_ <= 0 && (kind == TokenKind::Near || kind == TokenKind::Equals)) placing_ = true;
    after_value_ = kind == TokenKind::RightParen || kind == TokenKind::Pi || role == Role::Number ||
                   role == Role::Unit || role == Role::Reference;
    previous_ = kind;
    return role;
  }

 private:
  Role role_of(TokenKind kind, TokenKind next) const {
    using enum TokenKind;
    if (kind == Number) return Role::Number;
    if (kind == Member) return Role::Reference;
    if (kind == Degree) return Role::Unit;
    if (syntax::is_reserved(kind)) return Role::Keyword;
    if (!syntax::is_name(kind)) return Role::Sign;
    if (kind == Name && (previous_ == Number || previous_ == Unit)) return Role::Unit;
    const bool of_entity = is_entity_keyword(keyword_) && depth_ <= 0;
    if ((keyword_ != End && previous_ == keyword_) || (of_entity && !placing_ && previous_ == Comma) ||
        (keyword_ == End && next == Colon))
      return Role::Declaration;
    // `along`, `radius` and the like are keywords only where no value can begin.
    if (of_entity && kind != Name && (after_value_ || previous_ == Near || previous_ == Equals))
      return Role::Keyword;
    return next == LeftParen ? Role::Callee : Role::Reference;
  }

  TokenKind keyword_;
  TokenKind previous_ = TokenKind::End;
  int depth_ = 0;
  bool placing_ = false;
  bool after_value_ = false;
};

}  // namespace

Index::Index(const Source& source) {
  syntax::StatementReader reader(source.text());
  for (auto tokens = reader.next(); !tokens.empty(); tokens = reader.next()) add_statement(source, tokens);
  add_built_ins();
  for (const IndexedStatement& statement : statements_) resolve(source, statement);
  find_comments(source);
}

void Index::add_statement(const Source& source, std::span<const Token> tokens) {
  IndexedStatement statement{.range = {tokens.front().range.begin, tokens.back().range.end},
                             .first_word = static_cast<std::uint32_t>(words_.size()),
                             .keyword = keyword_of(tokens)};
  // What cannot be a member ends a body that lacks its `}`. One word may be the start of a keyword.
  const bool may_be_member = tokens.size() == 1 || tokens[0].kind == TokenKind::Construction ||
                             (is_entity_keyword(statement.keyword) && statement.keyword != TokenKind::Body);
  if (may_be_member && !statements_.empty()) statement.body = statements_.back().body;
  if (statement.body) symbols_[statement.body].extent.end = statement.range.end;
  if (tokens[0].kind == TokenKind::Space && tokens.size() > 1 &&
      source.text(tokens[1].range).starts_with('3'))
    space_ = 3;

  RoleReader roles(statement.keyword);
  SymbolId declared;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    Word word{tokens[i].range, tokens[i].kind,
              roles.read(tokens[i].kind, i + 1 < tokens.size() ? tokens[i + 1].kind : TokenKind::End)};
    if (word.role == Role::Declaration) {
      declare(source, statement, word);
      declared = word.symbol;
    } else if (word.kind == TokenKind::Member) {
      const auto dot = static_cast<std::uint32_t>(word.range.begin + source.text(word.range).find('.'));
      words_.push_back({{word.range.begin, dot}, word.kind, word.role});
      word.range.begin = dot + 1;
    }
    words_.push_back(word);
  }
  statement.word_count = static_cast<std::uint32_t>(words_.size()) - statement.first_word;
  if (statement.keyword == TokenKind::Body && declared && symbols_[declared].statement == statement.range)
    statement.body = declared;
  if (tokens[0].kind == TokenKind::RightBrace) statement.body = {};
  statements_.push_back(statement);
}

void Index::declare(const Source& source, const IndexedStatement& statement, Word& word) {
  Symbol symbol{.name = composed(source.text(word.range)),
                .kind = semantics::SymbolKind::Label,
                .name_range = word.range,
                .statement = statement.range,
                .extent = statement.range,
                .body = statement.body};
  if (statement.body) symbol.name = symbols_[statement.body].name + '.' + symbol.name;
  if (is_entity_keyword(statement.keyword)) {
    symbol.kind = semantics::SymbolKind::Entity;
    symbol.entity_kind = semantics::entity_kind_of(statement.keyword);
  } else if (statement.keyword != TokenKind::End) {
    symbol.kind =
        statement.keyword == TokenKind::Param ? semantics::SymbolKind::Param : semantics::SymbolKind::Measure;
  }
  SymbolId& id = by_name_[symbol.name];
  if (!id) id = symbols_.add(std::move(symbol));
  word.symbol = id;
}

void Index::add_built_ins() {
  Model model{.space = space_};
  semantics::Names names;
  semantics::declare_built_ins(names, space_, &model);
  for (const Entity& entity : model.entities) {
    if (!find(entity.name))
      by_name_[entity.name] = symbols_.add({.name = entity.name, .entity_kind = entity.kind});
  }
}

void Index::resolve(const Source& source, const IndexedStatement& statement) {
  // A member's parts are members of the same body, and the names in its placement are params.
  bool among_parts = statement.body && statement.keyword != TokenKind::Body;
  const Word* owner = nullptr;
  for (Word& word : std::span(words_).subspan(statement.first_word, statement.word_count)) {
    among_parts &= word.kind != TokenKind::Near && word.kind != TokenKind::Equals;
    if (word.role != Role::Reference) continue;
    const std::string name =
        composed(source.text({(owner != nullptr ? *owner : word).range.begin, word.range.end}));
    const bool is_sibling = among_parts && word.kind != TokenKind::Member;
    word.symbol = is_sibling ? find(symbols_[statement.body].name + '.' + name) : find(name);
    owner = word.kind == TokenKind::Member && owner == nullptr ? &word : nullptr;
  }
}

void Index::find_comments(const Source& source) {
  const auto search = [&](SourceRange gap) {
    const std::string_view text = source.text(gap);
    for (std::size_t at = text.find_first_of("#/"); at < text.size(); at = text.find_first_of("#/", at)) {
      const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
      comments_.push_back(
          {static_cast<std::uint32_t>(gap.begin + at), static_cast<std::uint32_t>(gap.begin + end)});
      at = end;
    }
  };
  std::uint32_t begin = 0;
  for (const Word& word : words_) {
    search({begin, word.range.begin});
    begin = word.range.end;
  }
  search({begin, static_cast<std::uint32_t>(source.text().size())});
}

const Word* Index::word_at(std::uint32_t offset) const {
  auto word =
      std::ranges::partition_point(words_, [&](const Word& other) { return other.range.end < offset; });
  const Word* found = nullptr;
  for (; word != words_.end() && word->range.begin <= offset; ++word) {
    if (word->role != Role::Sign) found = &*word;
  }
  return found;
}

const IndexedStatement* Index::statement_before(std::uint32_t offset) const {
  const auto after = std::ranges::partition_point(
      statements_, [&](const IndexedStatement& statement) { return statement.range.begin < offset; });
  return after == statements_.begin() ? nullptr : &*(after - 1);
}

}  // namespace gcs::lsp::inline workspace
