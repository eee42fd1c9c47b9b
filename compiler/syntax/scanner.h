// Text to tokens, by the lexer rules of grammar/Gcs.g4.
#pragma once

#include <cstdint>
#include <string_view>

#include "compiler/syntax/token.h"

namespace gcs::syntax {

/// Skips blanks and comments. A copy is cheap, and is the way to look ahead.
class Scanner {
 public:
  /// `text` must be valid UTF-8.
  explicit Scanner(std::string_view text) : text_(text) {}

  /// At the end of the text, `End` every time.
  Token next();

 private:
  char byte_at(std::uint32_t offset) const { return offset < text_.size() ? text_[offset] : '\0'; }
  /// Returns whether a line ended.
  bool skip_blanks();
  void skip_digits();
  void skip_word();
  /// Each is a dot and a word. Returns whether there were any.
  bool skip_fields();
  /// These give the character's size in bytes, or 0 if it is something else.
  std::uint32_t letter_at(std::uint32_t offset) const;
  std::uint32_t minus_at(std::uint32_t offset) const;

  TokenKind scan_number();
  TokenKind scan_name();
  TokenKind scan_sign();

  std::string_view text_;
  std::uint32_t offset_ = 0;
};

/// The value of a `Number` token, or infinity if it is too large for a double.
double number_value(std::string_view digits);

}  // namespace gcs::syntax
