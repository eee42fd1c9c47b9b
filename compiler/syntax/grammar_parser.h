// One statement's tokens to its syntax, by the parser that ANTLR generates. Nothing else sees ANTLR.
#pragma once

#include <bitset>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "compiler/syntax/syntax_tree.h"
#include "compiler/syntax/token.h"

namespace gcs::syntax {

/// Where tokens stop fitting the grammar.
struct Mismatch {
  std::size_t index = 0;  ///< Of the token, or their count if they end too soon.
  /// What had to come there. Tokens that could only have begun something optional are left out.
  std::bitset<kSpellings.size() + 1> expected;
  bool too_deep = false;

  bool expects(TokenKind kind) const { return expected[static_cast<std::size_t>(kind)]; }
};

class GrammarParser {
 public:
  /// The tokens are ranges of `text`, and the nodes are appended to `nodes`.
  GrammarParser(std::string_view text, std::vector<Node>& nodes);
  GrammarParser(const GrammarParser&) = delete;
  GrammarParser& operator=(const GrammarParser&) = delete;
  ~GrammarParser();

  /// After a mismatch, these have changed nothing.
  std::optional<Mismatch> parse_statement(std::span<const Token> tokens, StatementSyntax& statement);
  std::optional<Mismatch> parse_value(std::span<const Token> tokens, NodeRange& value);

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace gcs::syntax
