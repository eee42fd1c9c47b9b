#include "lsp/workspace/index.h"

#include <algorithm>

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
  std::vector<Use> uses;
  for (auto tokens = reader.next(); !tokens.empty(); tokens = reader.next())
    add_statement(source, tokens, uses);
  declare_built_ins(names_, space_);
  for (const Use& use : uses) {
    std::size_t word = use.first_word;
    for (const SymbolId step : names_.follow(Path(use.path), use.scope)) words_[word++].symbol = step;
  }
  find_comments(source);
}

void Index::add_statement(const Source& source, std::span<const Token> tokens, std::vector<Use>& uses) {
  IndexedStatement statement{.range = {tokens.front().range.begin, tokens.back().range.end},
                             .first_word = static_cast<std::uint32_t>(words_.size()),
                             .keyword = keyword_of(tokens)};
  // What cannot be a member ends a body that lacks its `}`. One word may be the start of a keyword.
  const bool may_be_member = tokens.size() == 1 || tokens[0].kind == TokenKind::Construction ||
                             (is_entity_keyword(statement.keyword) && statement.keyword != TokenKind::Body);
  if (may_be_member && !statements_.empty()) statement.body = statements_.back().body;
  if (statement.body) extents_[statement.body].end = statement.range.end;
  if (tokens[0].kind == TokenKind::Space && tokens.size() > 1 &&
      source.text(tokens[1].range).starts_with('3'))
    space_ = 3;

  RoleReader roles(statement.keyword);
  SymbolId declared;
  SymbolId scope = statement.body;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const TokenKind kind = tokens[i].kind;
    const SourceRange range = tokens[i].range;
    const Role role = roles.read(kind, i + 1 < tokens.size() ? tokens[i + 1].kind : TokenKind::End);
    // A member's parts end where its placement begins.
    if (kind == TokenKind::Near || kind == TokenKind::Equals) scope = {};
    if (role == Role::Declaration) declared = declare(source, statement, range);
    if (role == Role::Reference)
      uses.push_back({source.text(range), words_.size(), kind == TokenKind::Member ? SymbolId() : scope});
    if (kind != TokenKind::Member) {
      words_.push_back({range, kind, role, role == Role::Declaration ? declared : SymbolId()});
      continue;
    }
    const Path path(source.text(range));
    for (const llvm::StringRef step : path.steps()) {
      const auto begin = static_cast<std::uint32_t>(step.data() - source.text().data());
      words_.push_back({{begin, begin + static_cast<std::uint32_t>(step.size())}, kind, role});
    }
  }
  statement.word_count = static_cast<std::uint32_t>(words_.size()) - statement.first_word;
  if (statement.keyword == TokenKind::Body && declared && extents_[declared] == statement.range)
    statement.body = declared;
  if (tokens[0].kind == TokenKind::RightBrace) statement.body = {};
  statements_.push_back(statement);
}

SymbolId Index::declare(const Source& source, const IndexedStatement& statement, SourceRange name) {
  Symbol symbol{.name = std::string(source.text(name)),
                .kind = SymbolKind::Label,
                .origin = {name},
                .owner = statement.body};
  if (is_entity_keyword(statement.keyword)) {
    symbol.kind = SymbolKind::Entity;
    symbol.entity_kind = semantics::entity_kind_of(statement.keyword);
  } else if (statement.keyword != TokenKind::End) {
    symbol.kind = statement.keyword == TokenKind::Param ? SymbolKind::Param : SymbolKind::Measure;
  }
  const auto [declared, is_new] = names_.declare(std::move(symbol));
  if (is_new) extents_.add(statement.range);
  return declared->id;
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
