#include "compiler/syntax/scanner.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <limits>
#include <string>

#include "compiler/support/encoding.h"
#include "compiler/support/numbers.h"

namespace gcs::syntax {
namespace {

struct CodeRange {
  char32_t first;
  char32_t last;
};

// Beyond ASCII, all is taken for a letter but the blocks of punctuation, symbols and private use. That admits
// every script without Unicode's tables, at the price of admitting some scripts' own punctuation too.
constexpr auto kNotLetters = std::to_array<CodeRange>({
    {0x80, 0xA9},     {0xAB, 0xB4},     {0xB6, 0xB9},     {0xBB, 0xBF},       {0xD7, 0xD7},
    {0xF7, 0xF7},     {0x2D8, 0x2DD},   {0x2000, 0x20CF}, {0x2116, 0x2123},   {0x2150, 0x2BFF},
    {0x2E00, 0x3004}, {0x3008, 0x3020}, {0xE000, 0xF8FF}, {0xFE10, 0xFE6F},   {0xFEFF, 0xFF20},
    {0xFF3B, 0xFF40}, {0xFF5B, 0xFF65}, {0xFFE0, 0xFFFF}, {0x1F000, 0x1FFFF}, {0xE0000, 0x10FFFF},
});

constexpr auto kWideBlanks = std::to_array<CodeRange>(
    {{0xA0, 0xA0}, {0x2000, 0x200B}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF}});

constexpr auto kReservedForLater = std::to_array<std::string_view>({"ellipse", "spline"});

constexpr auto kMinusSigns = std::to_array<std::string_view>({"-", "\u2212", "\u2013"});

/// The tokens of one ASCII character, by that character.
constexpr auto kSigns = [] {
  std::array<TokenKind, 128> signs{};
  signs.fill(TokenKind::Unknown);
  for (std::size_t kind = 0; kind < kSpellings.size(); ++kind) {
    if (kSpellings[kind].size() == 1) signs[kSpellings[kind].front()] = static_cast<TokenKind>(kind);
  }
  return signs;
}();

bool is_in(const auto& ranges, char32_t value) {
  return std::ranges::any_of(ranges,
                             [&](CodeRange range) { return value >= range.first && value <= range.last; });
}

TokenKind classify(std::string_view word) {
  const auto matches = [&](std::string_view keyword) {
    return keyword.front() == word.front() && keyword == word;
  };
  for (std::size_t kind = 0; kind < kKeywordCount; ++kind) {
    if (matches(kSpellings[kind])) return static_cast<TokenKind>(kind);
  }
  return std::ranges::any_of(kReservedForLater, matches) ? TokenKind::Reserved : TokenKind::Name;
}

}  // namespace

Token Scanner::next() {
  Token token;
  token.starts_line = skip_blanks();
  token.range.begin = offset_;
  const char first = byte_at(offset_);
  if (offset_ == text_.size()) {
    token.kind = TokenKind::End;
  } else if (llvm::isDigit(first) || (first == '.' && llvm::isDigit(byte_at(offset_ + 1)))) {
    token.kind = scan_number();
  } else if (letter_at(offset_) != 0) {
    token.kind = scan_name();
  } else if (skip_fields()) {
    token.kind = TokenKind::Field;
  } else {
    token.kind = scan_sign();
  }
  token.range.end = offset_;
  return token;
}

bool Scanner::skip_blanks() {
  bool line_ended = false;
  while (offset_ < text_.size()) {
    const char byte = text_[offset_];
    if (llvm::isSpace(byte)) {
      line_ended |= byte == '\n' || byte == '\r';
      ++offset_;
    } else if (byte == '#' || (byte == '/' && byte_at(offset_ + 1) == '/')) {
      while (offset_ < text_.size() && text_[offset_] != '\n' && text_[offset_] != '\r') ++offset_;
    } else if (llvm::isASCII(byte)) {
      break;
    } else {
      const CodePoint character = first_code_point(text_.substr(offset_));
      if (!is_in(kWideBlanks, character.value)) break;
      offset_ += character.size;
    }
  }
  return line_ended;
}

void Scanner::skip_digits() {
  while (llvm::isDigit(byte_at(offset_))) ++offset_;
}

void Scanner::skip_word() {
  while (const std::uint32_t size = llvm::isDigit(byte_at(offset_)) ? 1 : letter_at(offset_)) offset_ += size;
}

std::uint32_t Scanner::letter_at(std::uint32_t offset) const {
  const char byte = byte_at(offset);
  if (llvm::isASCII(byte)) return llvm::isAlpha(byte) || byte == '_' ? 1 : 0;
  const CodePoint character = first_code_point(text_.substr(offset));
  return is_in(kNotLetters, character.value) ? 0 : character.size;
}

std::uint32_t Scanner::minus_at(std::uint32_t offset) const {
  for (const std::string_view sign : kMinusSigns) {
    if (text_.substr(offset).starts_with(sign)) return static_cast<std::uint32_t>(sign.size());
  }
  return 0;
}

TokenKind Scanner::scan_number() {
  skip_digits();
  if (byte_at(offset_) == '.') {
    ++offset_;
    skip_digits();
  }
  if (llvm::toLower(byte_at(offset_)) == 'e') {
    const std::uint32_t sign = offset_ + 1;
    const std::uint32_t exponent = sign + (byte_at(sign) == '+' ? 1 : minus_at(sign));
    if (llvm::isDigit(byte_at(exponent))) {
      offset_ = exponent;
      skip_digits();
    }
  }
  return TokenKind::Number;
}

bool Scanner::skip_fields() {
  const std::uint32_t begin = offset_;
  while (byte_at(offset_) == '.' && letter_at(offset_ + 1) != 0) {
    ++offset_;
    skip_word();
  }
  return offset_ != begin;
}

TokenKind Scanner::scan_name() {
  const std::uint32_t begin = offset_;
  skip_word();
  return skip_fields() ? TokenKind::Member : classify(text_.substr(begin, offset_ - begin));
}

TokenKind Scanner::scan_sign() {
  const char first = text_[offset_];
  if ((first == '<' || first == '>') && byte_at(offset_ + 1) == '=') {
    offset_ += 2;
    return first == '<' ? TokenKind::AtMost : TokenKind::AtLeast;
  }
  if (const std::size_t end = first == '"' ? text_.find_first_of("\"\r\n", offset_ + 1) : text_.size();
      end < text_.size() && text_[end] == '"') {
    offset_ = static_cast<std::uint32_t>(end) + 1;
    return TokenKind::Text;
  }
  if (llvm::isASCII(first)) return kSigns[static_cast<unsigned char>(text_[offset_++])];
  const bool is_minus = minus_at(offset_) != 0;
  const CodePoint character = first_code_point(text_.substr(offset_));
  offset_ += character.size;
  if (is_minus) return TokenKind::Minus;
  if (character.value == U'≤') return TokenKind::AtMost;
  if (character.value == U'≥') return TokenKind::AtLeast;
  return character.value == U'°' ? TokenKind::Degree : TokenKind::Unknown;
}

double number_value(std::string_view digits) {
  // An exponent's sign may be typographic.
  std::string plain;
  if (!llvm::isASCII(digits)) {
    for (const char byte : digits) {
      if (!continues_code_point(byte)) plain += llvm::isASCII(byte) ? byte : '-';
    }
    digits = plain;
  }
  if (const std::optional<double> value = read_number(digits)) return *value;
  const bool too_small = digits.find('-') != std::string_view::npos;
  return too_small ? 0 : std::numeric_limits<double>::infinity();
}

}  // namespace gcs::syntax
