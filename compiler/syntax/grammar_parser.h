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

/// The grammar sees only the kinds of a statement's tokens, and a file has few patterns of those. So ANTLR
/// reads each once, and one cache can serve every version of a file. It is for one thread at a time.
class PatternCache {
 public:
  PatternCache();
  PatternCache(const PatternCache&) = delete;
  PatternCache& operator=(const PatternCache&) = delete;
  ~PatternCache();

  /// How many statements ANTLR has read.
  std::size_t misses() const;

 private:
  friend class GrammarParser;
  class Engine;
  std::unique_ptr<Engine> engine_;
};

class GrammarParser {
 public:
  /// The tokens are ranges of `text`, and the nodes are appended to `nodes`.
  GrammarParser(std::string_view text, std::vector<Node>& nodes, PatternCache& patterns)
      : text_(text), nodes_(nodes), engine_(*patterns.engine_) {}

  /// After a mismatch, these have changed nothing.
  std::optional<Mismatch> parse_statement(std::span<const Token> tokens, StatementSyntax& statement);
  std::optional<Mismatch> parse_value(std::span<const Token> tokens);

 private:
  std::string_view text_;
  std::vector<Node>& nodes_;
  PatternCache::Engine& engine_;
};

}  // namespace gcs::syntax
