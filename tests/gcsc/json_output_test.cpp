// What programs read.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using Json = nlohmann::json;

/// Under `--json`, nothing goes to standard error.
Json json_of(std::vector<std::string> arguments, std::string_view input, int status) {
  arguments.emplace_back("--json");
  const Outcome outcome = gcsc(arguments, input);
  EXPECT_EQ(outcome.status, status) << outcome.out;
  EXPECT_EQ(outcome.err, "");
  return Json::parse(outcome.out);
}

TEST(SolveJson, HasEveryKindOfEntity) {
  const Json result = json_of({"solve", "-"}, R"(param r = 2
point O = (0, 0)
point P = (r, 0)
point Q = (0, r)
segment s(P, Q)
line l(O, Q)
circle c(P) = radius 0.1
arc a(O, P, Q)
measure third = x(P) / 6
)",
                              0);
  EXPECT_EQ(result.at("unit"), "mm");
  EXPECT_EQ(result.at("solutions"), Json::parse(R"([{
    "params": {"r": 2}, "measures": {"third": 0.3333333333333333},
    "entities": {
      "O": {"kind": "point", "at": [0, 0]},
      "P": {"kind": "point", "at": [2, 0]},
      "Q": {"kind": "point", "at": [0, 2]},
      "s": {"kind": "segment", "start": [2, 0], "end": [0, 2]},
      "l": {"kind": "line", "at": [0, 0], "direction": [0, 1]},
      "c": {"kind": "circle", "center": [2, 0], "radius": 0.1},
      "a": {"kind": "arc", "center": [0, 0], "radius": 2, "start": [2, 0], "end": [0, 2]}}}])"));
}

TEST(SolveJson, ABodyHasItsRotationByRows) {
  const Json result = json_of({"solve", "-"}, "body b = (1, 2) turn 90 {\n  point p = (3, 0)\n}\n", 0);
  EXPECT_EQ(result.at("/solutions/0/entities"_json_pointer), Json::parse(R"({
    "b": {"kind": "body", "at": [1, 2], "rotation": [[0, -1], [1, 0]]},
    "b.p": {"kind": "point", "at": [1, 5]}})"));
}

TEST(SolveJson, ASettingTakesUnitsAndTheLastOneHolds) {
  const Json result = json_of({"solve", "-", "--set", "width=1", "--set=width = 2 * 1in"}, kTriangle, 0);
  EXPECT_DOUBLE_EQ(result.at("/solutions/0/entities/B/at/0"_json_pointer).get<double>(), 50.8);
}

TEST(SolveJson, AFailedRunHasTheSameDiagnosticWithOrWithoutTheSource) {
  const std::vector<std::string> call = {"solve", "-", "--set", "c=71"};
  const Json result = json_of(call, kTriangle, 1);
  EXPECT_EQ(result.at("solutions"), Json::array());
  const Json& diagnostic = result.at("diagnostics").back();
  EXPECT_EQ(diagnostic.at("code"), "unsolvable");
  EXPECT_EQ(diagnostic.at("severity"), "error");
  EXPECT_EQ(diagnostic.at("line"), 8);
  EXPECT_EQ(diagnostic.at("related").back().at("line"), 7);
  EXPECT_EQ(json_of(call, gcsc({"compile", "-"}, kTriangle).out, 1).at("diagnostics").back(), diagnostic);
}

TEST(SolveJson, FixesAreEditsInCodePoints) {
  const Json result = json_of({"solve", "-"}, "point Ä, corner\nsegment s(Ä, cornr)\n", 1);
  EXPECT_EQ(result.at("solutions"), Json::array());
  EXPECT_EQ(result.at("/diagnostics/0/fixes/0/edits"_json_pointer),
            Json::parse(R"([{"line": 2, "column": 14, "end_line": 2, "end_column": 19, "text": "corner"}])"));
}

TEST(SolveJson, ErrorsWithoutAPlaceAreInTheJsonToo) {
  const auto code = "/diagnostics/0/code"_json_pointer;
  const Folder folder;
  EXPECT_EQ(json_of({"solve", folder.path("missing-\xFF")}, "", 2).at(code), "file");
  EXPECT_EQ(json_of({"solve", "-", "--nothing"}, "", 2).at(code), "usage");
  EXPECT_EQ(json_of({"slove", "-"}, "", 2).at(code), "usage");
  EXPECT_EQ(json_of({"solve", "-"}, "{}", 1).at(code), "plan");
  EXPECT_EQ(json_of({"solve", "-"}, "{}", 1).at("solutions"), Json::array());
}

TEST(ExplainJson, HasThePlansSummaryAndItsSteps) {
  const Json result = json_of({"explain", "-", "--method", "sequence"}, kTriangle, 0);
  const Json& summary = result.at("summary");
  EXPECT_EQ(summary,
            Json::parse(gcsc({"compile", "-", "--method", "sequence"}, kTriangle).out).at("summary"));
  ASSERT_EQ(summary.at("explicit"), result.at("steps").size());
  const Json& last = result.at("steps").back();
  EXPECT_EQ(last.at("builds"), "C");
  EXPECT_EQ(last.at("statements").back().at("label"), "long");
}

TEST(ExplainJson, ASourceWithErrorsHasOnlyDiagnostics) {
  const Json result = json_of({"explain", "-"}, "segment s(A, B)", 1);
  EXPECT_FALSE(result.contains("summary"));
  EXPECT_EQ(result.at("diagnostics").size(), 1U);
}

TEST(CompileJson, APlanSurvivesBeingRewritten) {
  const std::string plan = gcsc({"compile", "-"}, kTriangle).out;
  const Json wanted = json_of({"solve", "-"}, kTriangle, 0).at("solutions");
  EXPECT_EQ(json_of({"solve", "-"}, Json::parse(plan).dump(4), 0).at("solutions"), wanted);
}

}  // namespace
}  // namespace gcs::test
