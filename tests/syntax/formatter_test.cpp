#include "compiler/syntax/formatter.h"

#include <gtest/gtest.h>

#include <array>
#include <random>

#include "compiler/syntax/statement_reader.h"

namespace gcs::syntax {
namespace {

std::string formatted(std::string_view text) {
  const Source source("", text);
  return apply_edits(source.text(), format(source));
}

TEST(Formatter, SpacesTokensByTheirMeaning) {
  EXPECT_EQ(formatted("  tall :distance ( A,B )=-2*w^ -2-( 3+1 ) ;x(A)=1"),
            "tall: distance(A, B) = -2 * w^-2 - (3 + 1); x(A) = 1\n");
  EXPECT_EQ(formatted("circle c (O)near radius(turn-1)\nline l near(0,0)along(1,- 1)"),
            "circle c(O) near radius (turn - 1)\nline l near (0, 0) along (1, -1)\n");
  EXPECT_EQ(formatted("space 3d\nparam a=25mm+3   in*30 °"), "space 3d\nparam a = 25mm + 3 in * 30°\n");
}

TEST(Formatter, IndentsMembersAndContinuations) {
  EXPECT_EQ(
      formatted("body k turn{\n}\nbody b{\n# first\npoint p=(\n0,1\n)\n# last\n  }\nbody c{point q=(0,0)}"),
      "body k turn{\n}\nbody b {\n  # first\n  point p = (\n      0, 1\n  )\n  # last\n}\nbody c { point q = "
      "(0, 0) }\n");
}

TEST(Formatter, KeepsCommentsAndTheirAlignment) {
  EXPECT_EQ(formatted("param a=1      # one \nparam bcd = 2  // two\n\npoint A#  three"),
            "param a = 1    # one\nparam bcd = 2  // two\n\npoint A  #  three\n");
}

TEST(Formatter, KeepsOneBlankLineAndTheLineEnds) {
  EXPECT_EQ(formatted("\r\n\r\npoint A \r\n \r\n\r\npoint B"), "point A\r\n\r\npoint B\r\n");
  EXPECT_EQ(formatted("point A\n\n\n  "), "point A\n");
  EXPECT_EQ(formatted(""), "");
}

TEST(Formatter, LeavesLinesThatDoNotParseAlone) {
  EXPECT_EQ(formatted("point  A\n  point  B near (1,,\n\n\n  2)  \npoint  C;  on( \npoint  D"),
            "point A\n  point  B near (1,,\n\n\n  2)  \npoint  C;  on( \npoint D\n");
}

/// Each statement's tokens.
std::vector<std::string> statements_of(std::string_view text) {
  std::vector<std::string> statements;
  StatementReader reader(text);
  for (auto tokens = reader.next(); !tokens.empty(); tokens = reader.next()) {
    std::string& statement = statements.emplace_back();
    for (const Token& token : tokens)
      statement.append(text, token.range.begin, token.range.end - token.range.begin) += ' ';
  }
  return statements;
}

TEST(Formatter, IndentsBlocksAndSpacesTheirSigns) {
  EXPECT_EQ(
      formatted(
          "import  \"a #b.gcs\"\nshape s (point A,n){\nfor i in range (n){\npoint P [i,-1]near(i%2,0)from A\n"
          "x(t[ i ].top)<=3\n}\n}\ns one (origin,2)\n"),
      "import \"a #b.gcs\"\nshape s(point A, n) {\n  for i in range(n) {\n    point P[i, -1] near (i % 2, 0) "
      "from A\n"
      "    x(t[i].top) <= 3\n  }\n}\ns one(origin, 2)\n");
}

TEST(Formatter, IsIdempotentAndChangesNoStatement) {
  constexpr auto kPieces = std::to_array<std::string_view>({"point A", "point é near(1,2)",
                                                            "body b{", "}",
                                                            "x(A)=",   "param p=",
                                                            "1",       "2 e",
                                                            "-",       "^",
                                                            "/",       "(",
                                                            ")",       ",",
                                                            ";",       "\n",
                                                            "\n",      "\n",
                                                            "\n",      "\r\n",
                                                            " ",       "   ",
                                                            "\u00A0",  "\u2003",
                                                            "# c",     "// d ",
                                                            "°",       "on(A,\nl)",
                                                            "mm",      "."});
  std::mt19937 random(1);
  for (int i = 0; i < 2000; ++i) {
    std::string text;
    for (auto count = random() % 16; count > 0; --count) text += kPieces[random() % kPieces.size()];
    const std::string once = formatted(text);
    ASSERT_EQ(formatted(once), once) << text;
    ASSERT_EQ(statements_of(once), statements_of(text)) << text;
  }
}

}  // namespace
}  // namespace gcs::syntax
