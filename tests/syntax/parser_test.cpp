#include "compiler/syntax/parser.h"

#include <gtest/gtest.h>

#include <array>
#include <string>
#include <vector>

#include "compiler/syntax/grammar_parser.h"
#include "compiler/syntax/statement_reader.h"

namespace gcs::syntax {
namespace {

using Texts = std::vector<std::string>;
using Lines = std::vector<std::uint32_t>;

struct Parsed {
  explicit Parsed(std::string_view text) : source("a.gcs", text), tree(parse(source, diagnostics)) {}

  const StatementSyntax& statement(std::size_t index) const { return tree.statements[StatementIndex(index)]; }
  std::string_view text(NodeRange nodes) const { return source.text(tree.root(nodes).range); }

  Texts statements() const {
    Texts texts;
    for (const StatementSyntax& each : tree.statements) texts.emplace_back(source.text(each.range));
    return texts;
  }

  Lines error_lines() const {
    Lines lines;
    for (const Diagnostic& diagnostic : diagnostics)
      lines.push_back(source.locate(diagnostic.origin.range.begin).line);
    return lines;
  }

  Source source;
  Diagnostics diagnostics;
  SyntaxTree tree;
};

std::string repeat(std::string_view text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) result += text;
  return result;
}

/// The text of each operation, in the order in which they are done.
Texts operations(const std::string& expression) {
  const Parsed parsed("param p = " + expression);
  Texts texts;
  for (const Node& node : parsed.tree.nodes) {
    if (node.operand_count > 0) texts.emplace_back(parsed.source.text(node.range));
  }
  return texts;
}

TEST(Parser, GivesOperatorsTheirPrecedence) {
  EXPECT_EQ(operations("a - b - c * d"), (Texts{"a - b", "c * d", "a - b - c * d"}));
  EXPECT_EQ(operations("-2^3^-4"), (Texts{"-4", "3^-4", "2^3^-4", "-2^3^-4"}));
  EXPECT_EQ(operations("(a + 1 mm) / f(b, c)"),
            (Texts{"a + 1 mm", "(a + 1 mm)", "f(b, c)", "(a + 1 mm) / f(b, c)"}));
}

TEST(Parser, EndsStatementsAtLineEndsSemicolonsAndBraces) {
  const Parsed parsed(
      "point A; point B;; # both\rbody b { point p = (0, 0) } fix(A)\r\nf(A, // more\n B\n) = 3");
  EXPECT_EQ(parsed.error_lines(), Lines{});
  EXPECT_EQ(parsed.statements(), (Texts{"point A", "point B", "body b {", "point p = (0, 0)", "}", "fix(A)",
                                        "f(A, // more\n B\n) = 3"}));
  EXPECT_EQ(parsed.statement(3).parent, StatementIndex(2));
  EXPECT_FALSE(parsed.statement(5).parent);
}

TEST(Parser, ContinuesOverLinesThatLookLikeStatements) {
  const Parsed parsed("(length(a) +\nlength(b)\n+ 3\nmm) = max(\nlength(c),\npi)");
  EXPECT_EQ(parsed.error_lines(), Lines{});
  EXPECT_EQ(parsed.tree.statements.size(), 1U);
}

TEST(Parser, KeepsThePartsOfAPlacement) {
  const Parsed parsed("construction body b = (1, 2, 3) turn 30 about (0, 0, 1) {\n}");
  const PlacementSyntax& placement = parsed.statement(0).placement;
  EXPECT_TRUE(parsed.statement(0).construction);
  EXPECT_TRUE(placement.exact);
  EXPECT_EQ(parsed.source.text(placement.range), "= (1, 2, 3) turn 30 about (0, 0, 1)");
  EXPECT_EQ(parsed.text(placement.at), "(1, 2, 3)");
  EXPECT_EQ(parsed.text(placement.turn), "30");
  EXPECT_EQ(parsed.text(placement.direction), "(0, 0, 1)");
}

TEST(Parser, TakesALabelOnEitherSideOfCandidate) {
  for (const char* text : {"candidate wide: f(A)", "wide: candidate f(A)"}) {
    const Parsed parsed(text);
    EXPECT_TRUE(parsed.statement(0).candidate);
    EXPECT_EQ(parsed.text(parsed.statement(0).names), "wide");
    EXPECT_EQ(parsed.text(parsed.statement(0).value), "f(A)");
  }
}

TEST(Parser, TakesPlacementWordsForNamesElsewhere) {
  EXPECT_EQ(
      Parsed("param radius = 3\ncircle turn(about) near radius radius\nalong: normal(turn)").error_lines(),
      Lines{});
}

TEST(Parser, AnUnclosedParenthesisCostsOneStatement) {
  for (const std::string broken :
       {"fix(A", "distance(A,", "distance(A, B = 3", "point P near (1,", "param p = 2 * (("}) {
    for (const std::string next : {"fix(B)", "point Q", "tall: length(s) = 3", "length(s) = 3"}) {
      const Parsed parsed(broken + '\n' + next + "\nfix(C))\nfix(D)");
      EXPECT_EQ(parsed.error_lines(), (Lines{1, 3})) << parsed.source.text();
      EXPECT_EQ(parsed.statements(), (Texts{broken, next, "fix(C))", "fix(D)"}));
    }
  }
}

TEST(Parser, SaysWhatIsWrongInAUsersWords) {
  struct Case {
    const char* text;
    const char* message;
  };
  for (const auto& [text, message] : std::to_array<Case>({
           {"Point A", "'Point' is not a keyword; did you mean 'point'?"},
           {"point line", "'line' is a reserved word, and cannot be a name"},
           {"arc: fix(A)", "'arc' is a reserved word, and cannot be a name"},
           {"ellipse e(A)", "'ellipse' is reserved for a later version of the language"},
           {"radius(c) = 2,5", "numbers are written with a decimal point, not a decimal comma"},
           {"radius(c) =", "expected a value after '='"},
           {"radius(c) = 3 4", "'4' cannot follow '3'"},
           {"param w 3", "expected '=', not '3'"},
           {"param", "expected a name after 'param'"},
           {"space", "expected '2d' or '3d' after 'space'"},
           {"tall:", "expected a constraint after ':'"},
           {"fix(A) \x01", "the character U+0001 has no meaning here"},
           {"body b {", "this body has no closing '}'"},
           {"}", "this '}' has no '{' before it"},
       })) {
    const Parsed parsed(text);
    ASSERT_EQ(parsed.diagnostics.size(), 1U) << text;
    EXPECT_EQ(parsed.diagnostics.front().message, message);
  }
}

TEST(Parser, OffersFixesThatWork) {
  struct Case {
    const char* text;
    const char* fixed;
  };
  for (const auto& [text, fixed] : std::to_array<Case>({
           {"piont A", "point A"},
           {"construction Line l", "construction line l"},
           {"point A Near (0, 0)", "point A near (0, 0)"},
           {"body b near (0, 0, 0) turn 3 abuot (0, 0, 1) { }",
            "body b near (0, 0, 0) turn 3 about (0, 0, 1) { }"},
           {"point A(0, 0)", "point A near (0, 0)"},
           {"circle c(O) radius 5", "circle c(O) near radius 5"},
           {"distance(A B) = 3", "distance(A, B) = 3"},
           {"distance(A, B = 3", "distance(A, B) = 3"},
           {"param p = f(g(1", "param p = f(g(1))"},
           {"fix(A))", "fix(A)"},
           {"radius(c) == 2", "radius(c) = 2"},
           {"radius(c) = 2,5", "radius(c) = 2.5"},
           {"param p = 2**3", "param p = 2^3"},
           {"param p = 2 × 3", "param p = 2 * 3"},
       })) {
    const Parsed parsed(text);
    ASSERT_EQ(parsed.diagnostics.size(), 1U) << text;
    ASSERT_EQ(parsed.diagnostics.front().fixes.size(), 1U) << text;
    EXPECT_EQ(apply_edits(text, parsed.diagnostics.front().fixes.front().edits), fixed);
    EXPECT_EQ(Parsed(fixed).error_lines(), Lines{}) << fixed;
  }
}

TEST(Parser, LimitsNesting) {
  const auto nested = [](int depth) { return "param p = " + repeat("(", depth) + "1" + repeat(")", depth); };
  EXPECT_EQ(Parsed(nested(kMaxNesting)).error_lines(), Lines{});
  for (const std::string& text :
       {nested(kMaxNesting + 1), nested(100'000), "param p = " + repeat("-", 100'000) + "1",
        "param p = " + repeat("1^", 100'000) + "1"}) {
    const Parsed parsed(text + "\npoint A");
    ASSERT_EQ(parsed.error_lines(), Lines{1});
    EXPECT_EQ(parsed.diagnostics.front().message, "this is nested more than 100 levels deep");
  }
}

TEST(Parser, ReportsEachOfManyUnclosedLines) {
  EXPECT_EQ(Parsed(repeat("distance(A,\n", 2000)).diagnostics.size(), 2000U);
}

TEST(PatternCache, LeavesOnlyAChangedStatementToParse) {
  PatternCache patterns;
  Diagnostics diagnostics;
  parse(Source("", "point A\nparam w = 1\nx(A) = w"), diagnostics, &patterns);
  EXPECT_EQ(patterns.misses(), 3);
  const SyntaxTree tree = parse(Source("", "point A\nparam w = 1 + 2\nx(A) = w"), diagnostics, &patterns);
  EXPECT_EQ(patterns.misses(), 4);
  EXPECT_EQ(tree.statements[StatementIndex(2)].range.begin, 24);
}

}  // namespace
}  // namespace gcs::syntax
