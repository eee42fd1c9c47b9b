// Imports, counts and indexed names, through the commands.
#include <gmock/gmock.h>
#include <sys/stat.h>

#include <nlohmann/json.hpp>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr std::string_view kLinks = R"(shape link(point A, point B, size) {
  segment bar(A, B)
  length(bar) = size
}
point ignored = junk
)";

constexpr std::string_view kElbow = R"(import "parts/links.gcs"
param reach = 30
point B = (40, 0); point C near (1, 29)
link first(origin, C, reach)
link second(B, C, 50)
)";

std::string plate() { return contents(GCS_SOURCE_DIR "/examples/plate.gcs"); }

json diagnostics_of(const std::vector<std::string>& call, std::string_view input = "") {
  return json::parse(gcsc(call, input).out)["diagnostics"];
}

class Imports : public testing::Test {
 protected:
  Imports() {
    std::filesystem::create_directory(folder.path("parts"));
    folder.write("parts/links.gcs", kLinks);
  }

  Folder folder;
  std::string elbow = folder.write("elbow.gcs", kElbow);
};

TEST_F(Imports, AreInThePlanWhichListsAllSolutionsWithoutThem) {
  const std::string plan = gcsc({"compile", elbow}).out;
  EXPECT_THAT(plan, Not(HasSubstr(folder.path(""))));
  std::filesystem::remove_all(folder.path("parts"));
  const json all = json::parse(gcsc({"solve", "-", "--all", "--json", "--set", "reach=50"}, plan).out);
  EXPECT_EQ(all["complete"], true);
  EXPECT_EQ(all["solutions"].size(), 2U);
  EXPECT_THAT(gcsc({"solve", "-", "--set", "reach=500"}, plan).err, StartsWith("parts/links.gcs:3:3: error"));
}

TEST_F(Imports, GetTheirMessagesOnTheInstanceWithANoteInTheShape) {
  const json message = diagnostics_of({"solve", elbow, "--json", "--set", "reach=500"}).at(0);
  EXPECT_EQ(message["line"], 5);
  EXPECT_THAT(message["message"].get<std::string>(), HasSubstr("(in second)"));
  EXPECT_EQ(message["related"][0]["file"], folder.path("parts/links.gcs"));
  EXPECT_EQ(message["related"][0]["line"], 3);
}

TEST_F(Imports, GetOneMessageIfTheyCannotBeRead) {
  ASSERT_EQ(mkfifo(folder.path("pipe.gcs").c_str(), S_IRWXU), 0);
  folder.write("parts/back.gcs", "import \"../main.gcs\"\n");
  folder.write("broken.gcs", "shape thing() { point }\n");
  for (const auto& [path, words] : {std::pair("none.gcs", "does not exist"),
                                    {"parts", "is not a regular file"},
                                    {"pipe.gcs", "is not a regular file"},
                                    {"main.gcs", "is this file itself"},
                                    {"parts/back.gcs", "imports this file in turn"},
                                    {"broken.gcs", "expected a name"}}) {
    const json messages = diagnostics_of(
        {"check", "--json", folder.write("main.gcs", "import \"" + std::string(path) + "\"\n")});
    ASSERT_EQ(messages.size(), 1U) << path;
    EXPECT_EQ(messages[0]["line"], 1);
    EXPECT_THAT(messages[0]["message"].get<std::string>(), HasSubstr(words));
  }
}

TEST(Loops, ThatAreTooLargeGetOneMessage) {
  for (const char* text :
       {"for i in range(1e8) { point P[i] }", "for i in range(1e5) { for j in range(1e5) { point P[i, j] } }",
        "shape row(n) { for i in range(n) { point P[i] } }\nfor j in range(5000) { row r[j](5000) }"}) {
    const json messages = diagnostics_of({"check", "-", "--json"}, text);
    ASSERT_EQ(messages.size(), 1U) << text;
    EXPECT_EQ(messages[0]["code"], "unsupported");
  }
}

TEST(Loops, GetNoFixThatWouldHarmAnotherTurn) {
  const auto fixes = [](const std::string& value) {
    return diagnostics_of({"check", "-", "--json"},
                          "point P[0] = (10, 0); point P[1] near (0, 12); vertical(origin, P[1])\n"
                          "for i in range(2) { distance(origin, P[i]) = " +
                              value + " }")
        .at(0)["fixes"];
  };
  // Deleting it would free the second point, and a number would lose that point's own value.
  EXPECT_EQ(fixes("12 + i"), json::array());
  ASSERT_EQ(fixes("12").size(), 1U);
  EXPECT_EQ(fixes("12")[0]["title"], "Change the value to 10");
}

TEST(Shapes, HaveTheirCandidatesAddedOutsideByPath) {
  const json completed =
      json::parse(gcsc({"complete", "-", "--json", "--candidates-only"}, R"(param k = 4; point O = (0, 0)
shape peg(point A, size) { point end near (5, 5) from A; candidate distance(A, end) = 2 * size }
peg p(O, k - 1)
)")
                      .out);
  EXPECT_THAT(completed["text"].get<std::string>(),
              testing::EndsWith("peg p(O, k - 1)\ndistance(O, p.end) = 2 * (k - 1)\n"));
}

TEST(Counts, CompileTheSourceAgain) {
  EXPECT_THAT(gcsc({"solve", "-", "--set", "bolts=8"}, plate()).out, HasSubstr("ring.hole[7]"));
  // With its other default, this count has no solution.
  const std::string row =
      "param n = 2\nparam room = 5\nfor i in range(n) { point P[i] = (i, 0); x(P[i]) <= room }\n";
  EXPECT_EQ(gcsc({"solve", "-", "--set", "n=9"}, row).status, 1);
  EXPECT_EQ(gcsc({"solve", "-", "--set", "n=9", "--set", "room=8"}, row).status, 0);
  EXPECT_THAT(gcsc({"solve", "-", "--set", "n=2.5"}, row).err, HasSubstr("whole number"));
}

TEST(Counts, CannotChangeWithinOnePlan) {
  const std::string plan = gcsc({"compile", "-"}, plate()).out;
  EXPECT_EQ(gcsc({"solve", "-", "--set", "bolts=6"}, plan).status, 0);
  for (const Outcome& refused :
       {gcsc({"solve", "-", "--set", "bolts=8"}, plan), gcsc({"range", "-", "bolts"}, plate()),
        gcsc({"sweep", "-", "--vary", "bolts=4:8:5"}, plate())}) {
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("'bolts' is a count"));
  }
}

TEST(Limits, MoveWhatIsFreeForOtherValuesToo) {
  const std::string tether = "param rope = 50\npoint S near (30, 40)\ndistance(origin, S) <= rope\n";
  const std::vector<double> at = json::parse(
      gcsc({"solve", "-", "--json", "--set", "rope=10"}, tether).out)["solutions"][0]["entities"]["S"]["at"];
  EXPECT_THAT(at, testing::Pointwise(testing::DoubleNear(1e-6), {6.0, 8.0}));
}

TEST(Limits, FailARunWithTheirOwnCode) {
  for (const std::string& input : {plate(), gcsc({"compile", "-"}, plate()).out})
    EXPECT_EQ(diagnostics_of({"solve", "-", "--json", "--set", "pitch=40"}, input).at(0)["code"], "violated");
}

TEST(IndexedNames, ServeInSweeps) {
  const std::string grid =
      "for i in range(2) { param w[i] = i + 1\nfor j in range(2) { point H[i, j] = (w[i], j) } }\n";
  EXPECT_EQ(gcsc({"sweep", "-", "--vary", "w[1]=3:4:2", "--only", "H[1, 0],H[0,1].y"}, grid).out,
            "w[1],status,\"H[1,0].x\",\"H[1,0].y\",\"H[0,1].y\"\n3,ok,3,0,1\n4,ok,4,0,1\n");
  const Folder folder;
  EXPECT_THAT(
      gcsc({"sweep", "-", "--table", folder.write("in.csv", "w[0] [cm]\n1\n"), "--only", "H"}, grid).out,
      testing::EndsWith("\n10,ok,10,0,10,1,2,0,2,1\n"));
}

TEST(IndexedNames, AreArraysInAHeader) {
  EXPECT_THAT(
      gcsc({"compile", "-", "--emit", "cpp"},
           plate() +
               "for i in range(2) { param w[i] = i + 1; point H[i, 1] = (w[i], 0) }\npoint far[-1] = (0, 0)")
          .out,
      AllOf(HasSubstr("Circle ring_hole[6]{};"), HasSubstr("Point H[2][2]{};"),
            HasSubstr("double w[2] = {1.0, 2.0};"), HasSubstr("Point far_1{};")));
}

TEST(Patterns, AreDimensionedOnceAndHaveCentreLines) {
  const Folder folder;
  ASSERT_EQ(gcsc({"solve", "-", "-o", folder.path("plate.svg")}, plate()).status, 0);
  EXPECT_THAT(contents(folder.path("plate.svg")),
              AllOf(HasSubstr(">6× Ø6<"), HasSubstr(">4× R10<"), Not(HasSubstr(">Ø6<")),
                    HasSubstr("class=\"centre\"")));
}

}  // namespace
}  // namespace gcs::test
