#include "compiler/syntax/statement_reader.h"

#include <optional>

namespace gcs::syntax {

using enum TokenKind;

std::span<const Token> StatementReader::next() {
  struct Checkpoint {
    Scanner scanner;
    Token ahead;
    std::size_t count;
  };
  std::optional<Checkpoint> first_doubt;

  tokens_.clear();
  while (ahead_.kind == Semicolon) ahead_ = scanner_.next();
  int depth = 0;
  while (ahead_.kind != End && (tokens_.empty() || !ends_before_ahead(depth))) {
    if (depth > 0 && ahead_.starts_line && !first_doubt && ahead_may_begin_statement()) {
      first_doubt = {scanner_, ahead_, tokens_.size()};
    }
    if (ahead_.kind == LeftParen) ++depth;
    if (ahead_.kind == RightParen && depth > 0) --depth;
    tokens_.push_back(ahead_);
    ahead_ = scanner_.next();
  }
  if (depth > 0 && first_doubt) {
    scanner_ = first_doubt->scanner;
    ahead_ = first_doubt->ahead;
    tokens_.resize(first_doubt->count);
  }
  return tokens_;
}

bool StatementReader::ends_before_ahead(int depth) const {
  const TokenKind last = tokens_.back().kind;
  if (last == LeftBrace || last == RightBrace || ahead_.kind == RightBrace) return true;
  if (ahead_.kind == LeftBrace) return false;
  if (depth == 0) return ahead_.starts_line || ahead_.kind == Semicolon;
  if (!ahead_.starts_line) return false;
  if (tokens_[0].kind == Shape && depth == 1 && is_entity_keyword(ahead_.kind))
    return last != LeftParen && last != Comma;
  // Stopping at the limit bounds how often a line is read again, in a file full of open parentheses.
  if (depth > kMaxNesting || (is_reserved(ahead_.kind) && ahead_.kind != Pi)) return true;
  return (is_operand(last) || last == RightParen || last == RightBracket || last == Field) &&
         ahead_may_begin_statement();
}

bool StatementReader::ahead_may_begin_statement() const {
  if (!is_name(ahead_.kind)) return false;
  const TokenKind after = Scanner(scanner_).next().kind;
  return after == LeftParen || after == LeftBracket || after == Colon || after == Equals || is_name(after);
}

}  // namespace gcs::syntax
