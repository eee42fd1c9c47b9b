// `gcsc check`: its files, exit statuses and JSON. tests/compiler has the verdicts themselves.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using Json = nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;

constexpr std::string_view kLoose = "point A near (1, 2)\ny(A) = 2\n";
constexpr std::string_view kRedundant = "point A, B\ndistance(A, B) = 5\ndistance(B, A) = 5\n";
constexpr std::string_view kConflict = "point A, B\ndistance(A, B) = 5\ndistance(B, A) = 6\n";

std::vector<Json> json_lines(const std::string& text) {
  std::vector<Json> objects;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) objects.push_back(Json::parse(line));
  return objects;
}

TEST(Check, PrintsALineForEachFileAndGoesOnPastErrors) {
  const Folder folder;
  const std::string conflict = folder.write("conflict.gcs", kConflict);
  const std::string loose = folder.write("loose.gcs", kLoose);
  const Outcome outcome = gcsc({"check", conflict, "-", loose}, kTriangle);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, conflict + ": constraints conflict\n<stdin>: fully constrained\n" + loose +
                             ": under-constrained, 1 degree of freedom\n");
  EXPECT_THAT(outcome.err, AllOf(HasSubstr(conflict + ":3:1: error: "), HasSubstr(conflict + ":2:1: note: "),
                                 HasSubstr(loose + ":1:7: warning: ")));
}

TEST(Check, StrictFailsOnWarningsAndNotOnHints) {
  for (const std::string_view source : {kLoose, kRedundant}) {
    EXPECT_EQ(gcsc({"check", "-"}, source).status, 0);
    EXPECT_EQ(gcsc({"check", "-", "--strict"}, source).status, 1);
  }
  const Outcome hinted = gcsc({"check", "-", "--strict"}, "param spare = 1\npoint A = (0, 0)\n");
  EXPECT_EQ(hinted.status, 0);
  EXPECT_THAT(hinted.err, HasSubstr("<stdin>:1:7: hint: "));
}

TEST(Check, AnUnreadableFileDoesNotStopTheOthers) {
  const Folder folder;
  const std::string good = folder.write("good.gcs", kTriangle);
  const Outcome outcome = gcsc({"check", good, folder.path("missing.gcs"), "-"}, kConflict);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, good + ": fully constrained\n<stdin>: constraints conflict\n");
  EXPECT_THAT(outcome.err, HasSubstr("missing.gcs': No such file"));
}

TEST(Check, NeedsASource) {
  EXPECT_EQ(gcsc({"check"}).status, 2);
  const Outcome outcome = gcsc({"check", "-"}, gcsc({"compile", "-"}, kTriangle).out);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("this command needs a source"));
}

TEST(CheckJson, HasOneLineAFileWithItsOwnDiagnostics) {
  const Folder folder;
  const std::string missing = folder.path("missing.gcs");
  const std::string good = folder.write("good.gcs", kTriangle);
  const Outcome outcome = gcsc({"check", "--json", "-", missing, good}, kLoose);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.err, "");
  const std::vector<Json> reports = json_lines(outcome.out);
  ASSERT_EQ(reports.size(), 3U);

  EXPECT_EQ(reports[0].at("status"), "under");
  EXPECT_EQ(reports[0].at("dof"), 1);
  EXPECT_EQ(reports[0].at("free"), Json::array({"A"}));
  EXPECT_EQ(reports[1].at("file"), missing);
  EXPECT_EQ(reports[1].at("status"), "invalid");
  EXPECT_EQ(reports[1].at("/diagnostics/0/code"_json_pointer), "file");
  Json well =
      Json::parse(R"({"status": "well", "dof": 0, "floating": false, "free": [], "diagnostics": []})");
  well["file"] = good;
  EXPECT_EQ(reports[2], well);
}

TEST(CheckJson, AConflictHasItsGroupAndItsFixes) {
  const Json report = Json::parse(gcsc({"check", "-", "--json"}, kConflict).out);
  EXPECT_EQ(report.at("floating"), true);
  const Json& conflict = report.at("diagnostics").at(0);
  EXPECT_EQ(conflict.at("code"), "conflict");
  EXPECT_EQ(conflict.at("line"), 3);
  EXPECT_EQ(conflict.at("/related/0/line"_json_pointer), 2);
  EXPECT_EQ(conflict.at("fixes").at(0), Json::parse(R"({"title": "Change the value to 5",
    "edits": [{"line": 3, "column": 18, "end_line": 3, "end_column": 19, "text": "5"}]})"));
}

}  // namespace
}  // namespace gcs::test
