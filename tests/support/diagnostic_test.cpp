#include "compiler/support/diagnostic.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "compiler/support/spelling.h"

namespace gcs {
namespace {

TEST(Render, ShowsThePlaceTheLineAndACaret) {
  const Source source("a.gcs", "point Ä\r\n\tline Ä(B, C)\r\n");
  const Diagnostic diagnostic{Code::DuplicateName, {{19, 24}}, "twice", {{{6, 8}, "first"}}};
  EXPECT_EQ(render(source, diagnostic),
            "a.gcs:2:9: error: twice\n"
            "    line Ä(B, C)\n"
            "           ^~~~~\n"
            "a.gcs:1:7: note: first\n"
            "point Ä\n"
            "      ^\n");
}

TEST(Render, ShowsOnlyTheNeighbourhoodInALongLine) {
  const Source source("a.gcs", std::string(5000, 'a') + '!' + std::string(5000, 'b'));
  const std::string text = render(source, {Code::Syntax, {{5000, 5001}}, "here"});
  EXPECT_LT(text.size(), 500U);
  const auto column_of = [&](char sign) { return text.find(sign) - text.rfind('\n', text.find(sign)); };
  EXPECT_EQ(column_of('!'), column_of('^'));
}

TEST(Render, WritesEscapeCodesOnlyForColor) {
  const Source source("a.gcs", "a \x1b[2J");
  const Diagnostic diagnostic{Code::Syntax, {{0, 1}}, "here"};
  EXPECT_EQ(render(source, diagnostic).find('\x1b'), std::string::npos);
  EXPECT_NE(render(source, diagnostic, true).find('\x1b'), std::string::npos);
}

TEST(ApplyEdits, TakesThemInAnyOrder) {
  const std::vector<Edit> edits = {{{8, 13}, "3"}, {{0, 3}, "1"}, {{4, 4}, "and "}};
  EXPECT_EQ(apply_edits("one two three", edits), "1 and two 3");
}

std::string_view meant(std::string_view written) {
  Speller speller(written);
  for (const std::string_view word : {"A", "point", "plane", "distance"}) speller.consider(word);
  return speller.best();
}

TEST(Speller, ForgivesCaseAndSmallSlips) {
  EXPECT_EQ(meant("a"), "A");
  EXPECT_EQ(meant("POINT"), "point");
  EXPECT_EQ(meant("piont"), "point");
  EXPECT_EQ(meant("distnse"), "distance");
}

TEST(Speller, DoesNotGuessWildly) {
  EXPECT_EQ(meant("B"), "");
  EXPECT_EQ(meant("print_it"), "");
}

}  // namespace
}  // namespace gcs
