#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "compiler/compiler.h"
#include "solver/range.h"
#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

json range(std::string_view source, const std::string& param = "p") {
  const Outcome outcome = gcsc({"range", "-", param, "--json"}, source);
  EXPECT_EQ(outcome.status, 0) << outcome.out;
  return json::parse(outcome.out);
}

void expect_range(std::string_view source, const json& min, const json& max) {
  const json found = range(source);
  for (const auto& [end, wanted] : {std::pair(found["min"], min), {found["max"], max}}) {
    ASSERT_EQ(end.is_null(), wanted.is_null()) << found;
    if (!end.is_null()) {
      EXPECT_NEAR(end.get<double>(), wanted.get<double>(), 1e-5) << source;
    }
  }
}

/// The crank's pin is 70 to 130 from D.
std::string four_bar(const std::string& turn, const std::string& links) {
  return "param p = 90 deg\npoint A = (0, 0)\npoint D = (100, 0)\npoint B near (0, 30)\npoint C near (70, "
         "60)\n"
         "segment crank(A, B)\ndirection(crank) = " +
         turn + '\n' + links;
}

TEST(Range, GivesRoundEndsAndWhatStopsThem) {
  const json found = range(kTriangle, "c");
  EXPECT_EQ(found["min"], 10);
  EXPECT_EQ(found["max"], 70);
  EXPECT_EQ(found["max_stop"]["included"], true);
  EXPECT_THAT(found["max_stop"]["message"].get<std::string>(), HasSubstr("C cannot be built"));
  EXPECT_EQ(found["max_stop"]["statements"].back()["label"], "long");
}

TEST(Range, FollowsSettingsInAPlan) {
  const std::string plan = gcsc({"compile", "-"}, kTriangle).out;
  EXPECT_THAT(gcsc({"range", "-", "c", "--set", "width=6cm"}, plan).out, HasSubstr("30 mm <= c <= 90 mm"));
}

TEST(Range, ExcludesAnEndThatFails) {
  EXPECT_THAT(gcsc({"range", "-", "p"}, "param p = 2\npoint O = (0, 0)\ncircle c(O) = radius p\n").out,
              testing::StartsWith("p > 0 mm\n"));
}

TEST(Range, FindsANarrowGapButNotAMereTouch) {
  const std::string links = "length(crank) = 30\ndistance(B, C) = 70\ndistance(D, C) = ";
  const double edge = std::acos((10900 - (129.9999 * 129.9999)) / 6000) * 180 / std::numbers::pi;
  expect_range(four_bar("p + 0.37", links + "59.9999"), -edge - 0.37, edge - 0.37);
  expect_range(four_bar("p + 0.37", links + "60"), nullptr, nullptr);
}

TEST(Range, StopsAtASingleBadValue) {
  expect_range(four_bar("p + 1 rad", "length(crank) = 100\ndistance(B, C) = 120\ndistance(D, C) = 120"),
               -57.2957795, 302.7042205);
  expect_range("param p = 1\npoint A = (sqrt(20), 0)\npoint B = (p, 0)\nsegment s(A, B)", nullptr,
               std::sqrt(20));
  expect_range("param p = 1\npoint A = (0, 0)\npoint B = (1 / (p * p - 2), 1)", -std::numbers::sqrt2,
               std::numbers::sqrt2);
}

TEST(Range, FollowsAScrewThroughManyTurns) {
  expect_range(
      "param p = 0\npoint A = (0, 0)\npoint B = (10 + p / 3600, 0)\npoint C near (5, 5)\n"
      "point E = (cos(p), sin(p))\ndistance(A, C) = 7\ndistance(B, C) = 7",
      -36000, 14400);
}

TEST(Range, OfAParamThatCannotMoveIsItsValue) {
  expect_range("param p = 5\npoint A = (0, 0)\npoint B = (3, 4)\ndistance(A, B) = p", 5, 5);
  expect_range(
      "param p = 90\npoint A = (0, 0)\npoint B = (10, 0)\npoint C near (5, 0.1)\n"
      "distance(A, C) = 5 * sin(p)\ndistance(B, C) = 5",
      90, 90);
}

TEST(Range, LetsAnUnfinishedFigureRelax) {
  expect_range(
      "param p = 50\npoint A = (0, 0)\npoint B = (p, 0)\npoint C near (10, 20)\npoint D near (40, 20)\n"
      "distance(A, C) = 22\ndistance(C, D) = 30\ndistance(D, B) = 22",
      -74, 74);
}

TEST(Range, EndsWhereSolvingDoesInSpaceAndWithIterations) {
  for (const auto& [name, param] :
       {std::pair("tripod", "leg_a"), {"belt-drive", "driver"}, {"stewart-platform", "l1"}}) {
    const std::string source = contents(std::string(GCS_SOURCE_DIR "/examples/") + name + ".gcs");
    const double max = range(source, param)["max"];
    const auto solve = [&, set = std::string(param) + '='](double value) {
      return gcsc({"solve", "-", "--set", set + std::to_string(value)}, source).status;
    };
    EXPECT_EQ(solve(max - 1e-3), 0) << name;
    EXPECT_EQ(solve(max + 1e-3), 1) << name;
  }
}

TEST(Range, OfAFailingValueIsAnErrorThatPointsToANearbyOne) {
  const Outcome outcome = gcsc({"range", "-", "c", "--set", "c=99", "--json"}, kTriangle);
  EXPECT_EQ(outcome.status, 1);
  const json found = json::parse(outcome.out);
  EXPECT_FALSE(found.contains("max"));
  EXPECT_EQ(found["nearby"]["max"], 70);
  EXPECT_EQ(found["diagnostics"][0]["code"], "unsolvable");
}

TEST(Range, RefusesWhatIsNoParam) {
  const Outcome outcome = gcsc({"range", "-", "widht"}, kTriangle);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("did you mean 'width'?"));
}

TEST(Range, ClaimsNoBoundThatItsBudgetDidNotReach) {
  const Plan plan = compiler::compile(Source("a.gcs", kTriangle)).plan.value();
  Runner runner(plan);
  const ParamRange found = find_range(plan, runner, 1, {.budget = 10 * cost_of_run(plan)}).value();
  EXPECT_EQ(found.max.kind, RangeEnd::Kind::Unknown);
  EXPECT_THAT(found.max.value, testing::AllOf(testing::Gt(50), testing::Lt(70)));
}

}  // namespace
}  // namespace gcs::test
