// What people read: the table, the explanation and the messages.
#include <gmock/gmock.h>

#include <filesystem>
#include <sstream>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

TEST(Table, AlignsNumbersOnTheirDecimalPoints) {
  const Outcome outcome = gcsc({"solve", "-"}, R"(unit in
param r = 1.25 in
point O = (0, 0)
point Ärm = (r, 0)
point Q = (0, r)
point far = (-10.5, 1 / 3)
segment s(Ärm, Q)
circle c(far) = radius 2
measure area = r * radius(c)
)");
  EXPECT_EQ(outcome.out, R"(Units: in, deg

param   value
r        1.25 in

point        x         y
O         0      0
Ärm       1.25   0
Q         0      1.25
far     -10.5    0.33333

segment    length   direction
s         1.76777         135

circle       x         y   radius
c        -10.5   0.33333        2

measure   value
area        2.5 in^2
)");
}

TEST(Table, HasThreeCoordinatesAndUnitVectorsInSpace) {
  const Outcome outcome = gcsc({"solve", "-"}, R"(space 3d
point A = (0, 0, 5)
point B = (0, 3, 9)
segment s(A, B)
line l(A, B)
plane h = (0, 0, 0) normal (2, 0, 0)
sphere ball(B) = radius 2
cylinder tube(s) = radius 1
body k = (1, 2, 3) turn 270 about (0, 1, 0) {
  point pin = (1, 0, 0)
}
)");
  EXPECT_EQ(outcome.out, R"(Units: mm, deg

body   x   y   z   turn   ux   uy   uz
k      1   2   3     90    0   -1    0

point   x   y   z
A       0   0   5
B       0   3   9
k.pin   1   2   4

segment   length   ux    uy    uz
s              5    0   0.6   0.8

line   x   y   z   ux    uy    uz
l      0   0   5    0   0.6   0.8

plane   x   y   z   nx   ny   nz
h       0   0   0    1    0    0

sphere   x   y   z   radius
ball     0   3   9        2

cylinder   x   y   z   ux    uy    uz   radius
tube       0   0   5    0   0.6   0.8        1
)");
}

TEST(Table, KeepsItsDigitsAtAnyScale) {
  EXPECT_THAT(gcsc({"solve", "-"}, "point A = (1.5e-9, 0)").out, HasSubstr(" 0.0000000015 "));
  EXPECT_THAT(gcsc({"solve", "-"}, "point A = (1.5e30, 1)").out, ContainsRegex("1.5e\\+30 +0\n"));
}

TEST(Explain, ShowsEachStepWithItsStatements) {
  const Outcome outcome = gcsc({"explain", "-"}, kTriangle);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, AllOf(ContainsRegex("[0-9]\\. C: .*\\[explicit, 2 unknowns\\]\n"),
                                 HasSubstr("8 | long: distance(B, C) = c\n"), HasSubstr("0 numeric")));
  EXPECT_EQ(gcsc({"explain", "-"}, gcsc({"compile", "-"}, kTriangle).out).out, outcome.out);
}

TEST(Explain, TellsALinkageInTheOrderInWhichItIsDrawn) {
  EXPECT_THAT(gcsc({"explain", GCS_SOURCE_DIR "/examples/four-bar.gcs"}).out,
              HasSubstr(R"(4. C: 90 from B and 70 from D, left of B to D  [explicit, 2 unknowns]
     21 | length(coupler) = 90
     22 | length(rocker) = 70
5. P: on the line through B at 40 degrees to coupler, 55 from B  [explicit, 2 unknowns]
     29 | length(arm) = 55
     30 | angle(coupler, arm) = 40
)"));
}

TEST(Explain, ReadsConstraintsAsLinesAndCircles) {
  const std::string drawn =
      "point A = (0, 0)\npoint B = (40, 0)\nsegment base(A, B)\npoint P near (38, 28)\nsegment a(A, "
      "P)\nsegment b(B, P)\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"length(b) = 30; perpendicular(base, b)", "P: on the line through B square to base, 30 from B"},
      {"vertical(b); distance(P, base) = 25", "P: on the vertical through B, 25 from base"},
      {"equal(a, b); dy(A, P) = 30", "P: as far from A as from B, 30 above A"},
      {"perpendicular(a, b); length(b) = 10", "P: on the circle whose diameter runs from A to B, 10 from B"},
      {"circle c(B) = radius 20; tangent(a, c); on(P, c)", "P: on the tangent from A to c and on c"},
      {"midpoint(B, A, P)", "P: opposite A across B"},
      {"circle c(P) near radius 9; fix(P); tangent(base, c)", "the radius of c: 28, to touch base"},
      {"x(P) + y(P) = 70; x(P) - y(P) = 10", "P: at (40, 30), calculated from its constraints"}};
  for (const auto& [constraints, words] : cases)
    EXPECT_THAT(gcsc({"explain", "-"}, drawn + constraints).out, HasSubstr(words + "  [")) << constraints;
}

TEST(Explain, NamesStatementsForEachStepOfTheExamples) {
  int steps = 0;
  for (const auto& entry : std::filesystem::directory_iterator(GCS_SOURCE_DIR "/examples")) {
    if (entry.path().extension() != ".gcs") continue;
    std::istringstream lines(gcsc({"explain", "--json", entry.path()}).out);
    for (std::string line; std::getline(lines, line);) {
      if (line.find("\"builds\"") == std::string::npos) continue;
      ++steps;
      if (line.find("\"statements\": []") != std::string::npos) {
        EXPECT_THAT(line, ContainsRegex("held near the sketch|the base|moved into place")) << entry.path();
      }
    }
  }
  EXPECT_GT(steps, 0);
}

TEST(Messages, AnErrorInTheSourceShowsItsLine) {
  for (const char* command : {"compile", "solve", "explain"}) {
    const Outcome outcome = gcsc({command, "-"}, "point A\nsegment s(A, Z)\n");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("<stdin>:2:14: error: "), HasSubstr("segment s(A, Z)\n")));
  }
}

TEST(Messages, AWarningIsPrintedAndStopsNothing) {
  for (const char* command : {"compile", "solve", "explain"}) {
    const Outcome outcome = gcsc({command, "-"}, "point A near (1, 2)\ny(A) = 2\n");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_NE(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr("<stdin>:1:7: warning: A can slide horizontally\n"));
  }
}

TEST(Messages, AConflictIsWordedAsCheckWordsItWithoutTheFixes) {
  const std::string source = std::string(kTriangle) + "x(C) = 1\n";
  const std::string messages = gcsc({"check", "-"}, source).err;
  EXPECT_THAT(messages, HasSubstr("<stdin>:10:1: error: the other constraints make this 0 mm, not 1 mm\n"));
  for (const char* command : {"compile", "solve", "explain"}) {
    const Outcome outcome = gcsc({command, "-"}, source);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.err, messages.substr(0, messages.find("  fix: ")));
  }
}

TEST(Messages, AFailedRunNamesItsStatementsWithOrWithoutTheSource) {
  for (const std::string& input : {std::string(kTriangle), gcsc({"compile", "-"}, kTriangle).out}) {
    const Outcome outcome = gcsc({"solve", "-", "--set", "c=71"}, input);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err,
                AllOf(HasSubstr("<stdin>:8:1: error: "), HasSubstr("1 mm"),
                      HasSubstr("long: distance(B, C) = c\n"), HasSubstr("<stdin>:7:1: note: ")));
  }
}

TEST(Messages, APlansControlCharactersDoNotReachTheTerminal) {
  std::string plan = gcsc({"compile", "-"}, kTriangle).out;
  plan.insert(plan.find("distance(B, C)"), "\\u001b[2J");
  EXPECT_THAT(gcsc({"solve", "-", "--set", "c=71"}, plan).err,
              AllOf(HasSubstr("[2J"), Not(HasSubstr("\x1b"))));
  EXPECT_THAT(gcsc({"explain", "-"}, plan).out, AllOf(HasSubstr("[2J"), Not(HasSubstr("\x1b"))));
}

}  // namespace
}  // namespace gcs::test
