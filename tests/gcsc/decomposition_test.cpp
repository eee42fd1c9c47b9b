// `solve --all`, and what `explain` shows of clusters.
#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using Json = nlohmann::json;
using testing::AllOf;
using testing::Contains;
using testing::ContainsRegex;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

std::string case_text(const std::string& name) {
  return contents(GCS_SOURCE_DIR "/tests/compiler/cases/" + name + ".gcs");
}

Json all_of(std::string_view input, std::vector<std::string> options = {}, int status = 0) {
  options.insert(options.begin(), {"solve", "-", "--all", "--json"});
  const Outcome outcome = gcsc(options, input);
  EXPECT_EQ(outcome.status, status) << outcome.out;
  return Json::parse(outcome.out);
}

void expect_list(const Json& result, std::size_t count, bool complete) {
  EXPECT_EQ(result.at("solutions").size(), count);
  EXPECT_EQ(result.at("complete"), complete);
}

double coordinate(const Json& solution, const char* point, std::size_t axis) {
  return solution.at("entities").at(point).at("at").at(axis);
}

TEST(All, ListsTheSketchsSolutionFirst) {
  const Json result = all_of(kTriangle);
  expect_list(result, 2, true);
  EXPECT_NEAR(coordinate(result.at("solutions").at(0), "C", 1), 30, 1e-9);
  EXPECT_NEAR(coordinate(result.at("solutions").at(1), "C", 1), -30, 1e-9);
  EXPECT_THAT(gcsc({"solve", "-", "--all"}, kTriangle).out,
              AllOf(StartsWith("Solution 1\n"), HasSubstr("\nSolution 2\n"),
                    EndsWith("\n2 solutions, and no other.\n")));
}

TEST(All, TakesSettingsWithOrWithoutTheSource) {
  const Json result = all_of(kTriangle, {"--set", "c=30"});
  expect_list(result, 2, true);
  for (const Json& solution : result.at("solutions")) {
    EXPECT_EQ(solution.at("params").at("c"), 30);
    EXPECT_NEAR(coordinate(solution, "C", 0), 20, 1e-9);
  }
  EXPECT_EQ(all_of(gcsc({"compile", "-"}, kTriangle).out, {"--set", "c=30"}), result);
}

TEST(All, KeepsTheUnitOfTheSource) {
  const std::string source =
      "unit in\npoint A = (0, 0)\npoint B near (1, 0)\ny(B) = 0\ndistance(A, B) = 50.8 mm";
  const Json result = all_of(gcsc({"compile", "-"}, source).out);
  expect_list(result, 2, true);
  EXPECT_NEAR(coordinate(result.at("solutions").at(1), "B", 0), -2, 1e-9);
}

TEST(All, FindsTheSolutionsOfOtherChoicesWhereThePlansOwnFail) {
  const std::string source = case_text("solutions/dead-branches");
  EXPECT_EQ(gcsc({"solve", "-", "--set", "h=-60"}, source).status, 1);
  expect_list(all_of(source, {"--set", "h=-60"}), 2, true);
}

TEST(All, CanBeSureThatThereIsNone) {
  const Json result = all_of(kTriangle, {"--set", "c=71"}, 1);
  expect_list(result, 0, true);
  EXPECT_EQ(result.at("diagnostics").back().at("code"), "unsolvable");
}

TEST(All, CountsTheSameByEveryMethod) {
  for (const char* method : {"sequence", "tree", "ctree", "connectivity", "reduction"})
    expect_list(all_of(case_text("papers/three-legs"), {"--method", method}), 6, true);
}

TEST(All, ListsTheRootsOfANumericStep) {
  const std::string source = case_text("papers/k33");
  const Json result = all_of(source);
  expect_list(result, 4, true);
  EXPECT_FALSE(result.contains("path_limit"));
  EXPECT_EQ(all_of(source, {"--threads", "3"}), result);
  EXPECT_EQ(all_of(gcsc({"compile", "-"}, source).out), result);
  EXPECT_EQ(gcsc({"solve", "-", "--all"}, source).err, "");
}

TEST(All, SaysWhenThePathsRunOut) {
  const std::string source = case_text("papers/k33");
  const Json result = all_of(source, {"--paths", "10"});
  EXPECT_EQ(result.at("complete"), false);
  EXPECT_EQ(result.at("path_limit"), 10);
  EXPECT_FALSE(result.at("solutions").empty());
  EXPECT_THAT(gcsc({"solve", "-", "--all", "--paths", "10"}, source).out, HasSubstr("its limit of 10 paths"));
}

TEST(All, IsNotCompleteWithAnArcsLengthOrAFreedom) {
  const std::string bow = R"(point A = (0, 0)
point B = (40, 0)
point O near (20, 12)
arc bow(O, A, B)
length(bow) = 48
)";
  for (const std::string& source : {bow, case_text("basics/unfinished")}) {
    const Json result = all_of(source);
    EXPECT_EQ(result.at("complete"), false) << source;
    EXPECT_FALSE(result.at("solutions").empty()) << source;
    EXPECT_THAT(gcsc({"solve", "-", "--all"}, source).out, EndsWith("; there may be more.\n"));
  }
}

TEST(All, IsCompleteOnlyIfMaxLeavesNoneOut) {
  const std::string source = case_text("solutions/rectangle");
  expect_list(all_of(source, {"--max", "1"}), 1, false);
  expect_list(all_of(source, {"--max", "3"}), 3, false);
  expect_list(all_of(source, {"--max", "4"}), 4, true);
}

TEST(All, APlanWhoseStatementsAreDamagedGivesItsOwnSolution) {
  Json plan = Json::parse(gcsc({"compile", "-"}, kTriangle).out);
  plan.at("statements").back().at("text") = "((";
  expect_list(all_of(plan.dump()), 1, false);
}

Json explained(const std::string& input) { return Json::parse(gcsc({"explain", "-", "--json"}, input).out); }

TEST(ExplainClusters, ShowsTheTreeAndEachStepsFrame) {
  const std::string source = case_text("merges/triangle-ddd");
  const Outcome outcome = gcsc({"explain", "-"}, source);
  EXPECT_THAT(outcome.out, AllOf(StartsWith("the figure\n"), ContainsRegex("\n +cluster [0-9]: P, Q and R\n"),
                                 HasSubstr("\nIn the frame of cluster 1:\n"),
                                 HasSubstr("degree 6  [algebraic, 4 unknowns]\n")));
  EXPECT_EQ(gcsc({"explain", "-"}, gcsc({"compile", "-"}, source).out).out, outcome.out);
}

TEST(ExplainClusters, ARigidPartIsBuiltOnce) {
  for (const char* name : {"merges/triangle-ddd", "merges/triangle-ddl", "merges/triangle-lll"}) {
    const Json result = explained(case_text(name));
    const auto is_triangle = [](const Json& cluster) {
      return cluster.at("entities") == Json{"P", "Q", "R"};
    };
    const Json& clusters = result.at("clusters");
    EXPECT_EQ(std::count_if(clusters.begin(), clusters.end(), is_triangle), 1) << name;
    for (const Json& step : result.at("steps")) EXPECT_LT(step.value("cluster", 0U), clusters.size());
  }
}

TEST(ExplainClusters, SaysWhyANumericStepWasNotSplit) {
  const std::string source = case_text("papers/k33");
  const Json steps = explained(source).at("steps");
  const auto numeric = std::find_if(steps.begin(), steps.end(),
                                    [](const Json& step) { return step.at("class") == "numeric"; });
  ASSERT_NE(numeric, steps.end());
  EXPECT_THAT(gcsc({"explain", "-"}, source).out,
              HasSubstr("not split: " + numeric->at("why").get<std::string>() + '\n'));
}

TEST(Dot, HasEntitiesConstraintsAndClusters) {
  const std::string source = case_text("merges/triangle-ddd");
  const std::string dot = gcsc({"explain", "-", "--dot"}, source).out;
  EXPECT_THAT(dot,
              AllOf(StartsWith("graph "), HasSubstr("subgraph cluster_1 {"), HasSubstr("e3 [label=\"P\"]"),
                    HasSubstr("e3 -- e4 [label=\"distance(P, Q) = 40\"]")));
  EXPECT_EQ(std::ranges::count(dot, '{'), std::ranges::count(dot, '}'));
  EXPECT_EQ(gcsc({"explain", "-", "--dot"}, gcsc({"compile", "-"}, source).out).out, dot);
}

TEST(Dot, NamesStayText) {
  EXPECT_THAT(gcsc({"explain", "-", "--dot"}, "point graph = (0, 0)\npoint Ä = (1, 0)").out,
              AllOf(HasSubstr("e0 [label=\"graph\"]"), HasSubstr("e1 [label=\"Ä\"]")));
  Json plan = Json::parse(gcsc({"compile", "-"}, kTriangle).out);
  plan.at("source") = "a\"b\\";
  plan.at("entities").at(0).at("name") = "\"]; \\N &lt;\n\x1b";
  EXPECT_THAT(gcsc({"explain", "-", "--dot"}, plan.dump()).out,
              AllOf(StartsWith(R"(graph "a\"b\\" {)"), HasSubstr(R"(e0 [label="\"]; \\N &amp;lt;  "];)"),
                    Not(Contains('\x1b'))));
}

}  // namespace
}  // namespace gcs::test
