#include "compiler/syntax/scanner.h"

#include <gtest/gtest.h>
#include <llvm/Support/ConvertUTF.h>

#include <array>
#include <cmath>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "GcsLexer.h"
#include "compiler/syntax/antlr_tokens.h"

namespace gcs::syntax {
namespace {

using TypesAndTexts = std::vector<std::pair<std::size_t, std::string>>;

TypesAndTexts by_scanner(const std::string& text) {
  TypesAndTexts tokens;
  Scanner scanner(text);
  for (Token token = scanner.next(); token.kind != TokenKind::End; token = scanner.next()) {
    tokens.emplace_back(kAntlrTypes[static_cast<std::size_t>(token.kind)],
                        text.substr(token.range.begin, token.range.end - token.range.begin));
  }
  return tokens;
}

TypesAndTexts by_grammar(const std::string& text) {
  antlr4::ANTLRInputStream input(text);
  gcs_grammar::GcsLexer lexer(&input);
  TypesAndTexts tokens;
  for (const auto& token : lexer.getAllTokens()) {
    if (token->getType() != gcs_grammar::GcsLexer::LineEnd)
      tokens.emplace_back(token->getType(), token->getText());
  }
  return tokens;
}

TEST(Scanner, AgreesWithTheGrammarsLexerRules) {
  std::vector<std::string_view> pieces = {
      "0", "17", ".", "e",  "E",  "_",     "x",   "Ä",      "点",      "α",      "µ",      "e\u0301",
      "𝛼", " ",  " ", "\t", "\n", "\r\n",  "\r",  "\u00A0", "\u202F",  "\u2212", "\u2013", "×",
      "²", "€",  "?", "#",  "//", "shape", "for", "import", "ellipse", "spline"};
  pieces.insert(pieces.end(), kSpellings.begin(), kSpellings.end());
  std::mt19937 random(2);
  for (int round = 0; round < 10'000; ++round) {
    // Every other round is made of the first few pieces and the signs, so that it is rich in numbers.
    std::string text;
    for (int count = 0; count < 8; ++count) {
      text += pieces[random() % (round % 2 == 0 ? pieces.size() : 7)];
      if (random() % 8 == 0) text += random() % 2 == 0 ? "-" : "\u2212";
    }
    ASSERT_EQ(by_scanner(text), by_grammar(text)) << text;
  }
}

TEST(Scanner, TakesTheSameCharactersForLettersAndBlanksAsTheGrammar) {
  // Beyond the basic plane, the rules change only at multiples of 0x1000.
  for (char32_t value = 0; value <= 0x10FFFF; value += value < 0x10000 || value % 2 == 1 ? 1 : 0xFFF) {
    if (value >= 0xD800 && value <= 0xDFFF) continue;
    std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
    char* end = bytes.data();
    ASSERT_TRUE(llvm::ConvertCodePointToUTF8(value, end));
    const std::string character(bytes.data(), end);
    const std::string text = std::string("a").append(character).append(" ").append(character).append("a");
    ASSERT_EQ(by_scanner(text), by_grammar(text)) << std::hex << std::uint32_t{value};
  }
}

TEST(Scanner, MarksTheFirstTokenOfALine) {
  Scanner scanner("a b # note\r c");
  scanner.next();
  EXPECT_FALSE(scanner.next().starts_line);
  EXPECT_TRUE(scanner.next().starts_line);
  EXPECT_EQ(scanner.next().kind, TokenKind::End);
  EXPECT_EQ(scanner.next().kind, TokenKind::End);
}

TEST(Scanner, ReadsNumbers) {
  EXPECT_EQ(number_value(".5"), 0.5);
  EXPECT_EQ(number_value("12."), 12);
  EXPECT_EQ(number_value("1e-3"), 1e-3);
  EXPECT_EQ(number_value("1E\u22123"), 1e-3);
  EXPECT_EQ(number_value("1e-999"), 0);
  EXPECT_TRUE(std::isinf(number_value("1e999")));
}

}  // namespace
}  // namespace gcs::syntax
