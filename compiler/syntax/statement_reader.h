// Tokens to statements.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "compiler/syntax/scanner.h"

namespace gcs::syntax {

/// How deeply parentheses, signs and powers may be nested.
inline constexpr int kMaxNesting = 100;

/// A statement continues while a parenthesis is open. One that is never closed takes no line with it that
/// could be a statement by itself.
class StatementReader {
 public:
  explicit StatementReader(std::string_view text) : scanner_(text), ahead_(scanner_.next()) {}

  /// The next statement's tokens, without a `;`, valid until the next call. Empty at the end of the text.
  std::span<const Token> next();

 private:
  bool ends_before_ahead(int depth) const;
  bool ahead_may_begin_statement() const;

  Scanner scanner_;
  Token ahead_;
  std::vector<Token> tokens_;
};

}  // namespace gcs::syntax
