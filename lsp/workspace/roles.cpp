#include "lsp/workspace/roles.h"

#include <algorithm>
#include <optional>

namespace gcs::lsp::inline workspace {
namespace {

using syntax::Token;
using syntax::TokenKind;
using enum TokenKind;

std::size_t keyword_place(std::span<const Token> tokens) {
  return tokens.size() > 1 && tokens[0].kind == Construction ? 1 : 0;
}

/// `frame` may also be a label, or the name of a shape, whose instance has arguments after its own name.
bool declares_frame(std::span<const Token> tokens) {
  if (tokens.size() > 1 && !syntax::is_name(tokens[1].kind)) return false;
  int depth = 0;
  for (const Token& token : tokens) {
    depth += token.kind == LeftBracket ? 1 : token.kind == RightBracket ? -1 : 0;
    if (depth == 0 && (token.kind == LeftParen || token.kind == Equals || token.kind == Near))
      return token.kind != LeftParen;
  }
  return true;
}

class RoleReader {
 public:
  explicit RoleReader(std::span<const Token> tokens)
      : keyword_(keyword_of(tokens)),
        keyword_place_(keyword_place(tokens)),
        awaits_label_(keyword_ == End && std::ranges::count(tokens, Colon, &Token::kind) > 0) {}

  Role read(TokenKind kind, TokenKind next) {
    const Role role = role_of(kind, next);
    if (kind == LeftParen || kind == LeftBracket) ++depth_;
    if (kind == RightParen || kind == RightBracket) --depth_;
    if (depth_ <= 0 && (kind == Near || kind == Equals)) placing_ = true;
    awaits_label_ &= kind == Candidate;
    after_value_ = kind == RightParen || kind == RightBracket || kind == Pi || role == Role::Number ||
                   role == Role::Unit || role == Role::Reference;
    previous_ = kind;
    ++place_;
    return role;
  }

 private:
  Role role_of(TokenKind kind, TokenKind next) const {
    if (kind == Number) return Role::Number;
    if (kind == Member || kind == Field) return Role::Reference;
    if (kind == Degree) return Role::Unit;
    if (kind == Text) return Role::ImportPath;
    if (syntax::is_reserved(kind)) return Role::Keyword;
    if (!syntax::is_name(kind)) return Role::Sign;
    const bool is_argument_kind = keyword_ == Shape && depth_ > 0 && syntax::is_name(next);
    if (kind == Frame && (is_argument_kind || (keyword_ == Frame && place_ == keyword_place_)))
      return Role::Keyword;
    if (kind == Name && (previous_ == Number || previous_ == Unit)) return Role::Unit;
    if (keyword_ == Name && place_ == keyword_place_) return Role::Callee;
    if (keyword_ == For && place_ == 2) return Role::Keyword;
    if (declares(next)) return Role::Declaration;
    // `along`, `radius` and the like are keywords only where no value can begin.
    if (is_placed(keyword_) && depth_ <= 0 && kind != Name &&
        (after_value_ || previous_ == Near || previous_ == Equals))
      return Role::Keyword;
    return next == LeftParen ? Role::Callee : Role::Reference;
  }

  bool declares(TokenKind next) const {
    if (keyword_ == End) return next == Colon || (awaits_label_ && next == LeftBracket);
    return keyword_ == Shape || place_ == keyword_place_ + 1 ||
           (syntax::is_entity_keyword(keyword_) && depth_ <= 0 && !placing_ && previous_ == Comma);
  }

  TokenKind keyword_;
  std::size_t keyword_place_;
  bool awaits_label_;
  std::size_t place_ = 0;
  TokenKind previous_ = End;
  int depth_ = 0;
  bool placing_ = false;
  bool after_value_ = false;
};

}  // namespace

TokenKind keyword_of(std::span<const Token> tokens) {
  tokens = tokens.subspan(keyword_place(tokens));
  const TokenKind kind = tokens[0].kind;
  if (kind == Name || (kind == Frame && !declares_frame(tokens)))
    return tokens.size() > 1 && syntax::is_name(tokens[1].kind) ? Name : End;
  return syntax::is_entity_keyword(kind) || kind == Param || kind == Measure ||
                 (kind >= For && kind <= Import)
             ? kind
             : End;
}

llvm::SmallVector<Role, 24> roles_of(std::span<const Token> tokens) {
  RoleReader reader(tokens);
  llvm::SmallVector<Role, 24> roles;
  for (std::size_t i = 0; i < tokens.size(); ++i)
    roles.push_back(reader.read(tokens[i].kind, i + 1 < tokens.size() ? tokens[i + 1].kind : End));
  return roles;
}

}  // namespace gcs::lsp::inline workspace
