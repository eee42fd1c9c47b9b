// The scanner's tokens as ANTLR wants them. They are reused, so a statement allocates none.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

#include "GcsParser.h"
#include "compiler/syntax/token.h"

namespace gcs::syntax {

/// By `TokenKind`.
inline constexpr auto kAntlrTypes = std::to_array<std::size_t>({
#define GCS_TOKEN(Name, spelling) gcs_grammar::GcsParser::Name,
#include "compiler/syntax/tokens.def"
#undef GCS_TOKEN
    antlr4::Token::EOF,
});

/// The parser needs only a token's type and index; the rest serves ANTLR's own messages, which are not used.
class AntlrToken final : public antlr4::Token {
 public:
  AntlrToken(TokenKind kind, std::size_t index)
      : type_(kAntlrTypes[static_cast<std::size_t>(kind)]), index_(index) {}

  std::size_t getType() const override { return type_; }
  std::size_t getTokenIndex() const override { return index_; }

  std::string getText() const override { return {}; }
  std::string toString() const override { return {}; }
  std::size_t getLine() const override { return 0; }
  std::size_t getCharPositionInLine() const override { return 0; }
  std::size_t getChannel() const override { return DEFAULT_CHANNEL; }
  std::size_t getStartIndex() const override { return 0; }
  std::size_t getStopIndex() const override { return 0; }
  antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  antlr4::CharStream* getInputStream() const override { return nullptr; }

 private:
  std::size_t type_;
  std::size_t index_;
};

class AntlrTokenStream final : public antlr4::TokenStream {
 public:
  void load(std::span<const Token> tokens) {
    tokens_.clear();
    for (const Token& token : tokens) tokens_.emplace_back(token.kind, tokens_.size());
    tokens_.emplace_back(TokenKind::End, tokens_.size());
    position_ = 0;
  }

  antlr4::Token* LT(ssize_t ahead) override {
    const ssize_t index = static_cast<ssize_t>(position_) + (ahead > 0 ? ahead - 1 : ahead);
    return index < 0 ? nullptr : get(index);
  }
  std::size_t LA(ssize_t ahead) override {
    const antlr4::Token* token = LT(ahead);
    return token != nullptr ? token->getType() : antlr4::Token::INVALID_TYPE;
  }
  AntlrToken* get(std::size_t index) const override { return &tokens_[std::min(index, tokens_.size() - 1)]; }
  void consume() override { ++position_; }
  void seek(std::size_t index) override { position_ = index; }
  std::size_t index() override { return position_; }
  std::size_t size() override { return tokens_.size(); }

  ssize_t mark() override { return 0; }
  void release(ssize_t /*marker*/) override {}
  antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return {}; }
  std::string getText(antlr4::RuleContext* /*context*/) override { return {}; }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { return {}; }

 private:
  mutable std::vector<AntlrToken> tokens_;  // ANTLR's `get` is const, and its result is not.
  std::size_t position_ = 0;
};

}  // namespace gcs::syntax
