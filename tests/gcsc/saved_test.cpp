// Plans as earlier releases saved them. Every later release must run them, so these files never change.
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

void expect_point(const std::string& plan, const std::string& setting, const std::string& point,
                  const std::vector<double>& at) {
  const Outcome outcome = gcsc({"solve", GCS_SOURCE_DIR "/tests/saved/" + plan, "--json", "--set", setting});
  ASSERT_EQ(outcome.status, 0) << outcome.out;
  const std::vector<double> found =
      nlohmann::json::parse(outcome.out)["solutions"][0]["entities"][point]["at"];
  EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(1e-7), at)) << plan;
}

TEST(SavedPlan, Version1Runs) {
  expect_point("bracket.v1.plan", "width=4in", "B", {101.6, 0});
  expect_point("algebraic.v1.plan", "r=70.71067811865476", "P", {50, -50, 50});
  expect_point("relaxing.v1.plan", "r=1.3", "P", {0.3, 0.4, 1.2});
  expect_point("numeric.v1.plan", "k=2", "top.a", {6, 0, 8});
}

TEST(SavedPlan, Version2Runs) {
  expect_point("following.v2.plan", "t=270", "Q", {100, -40});
  expect_point("giving-way.v2.plan", "w=32", "C", {16, std::sqrt(800 - 256)});
  expect_point("giving-way.v2.plan", "w=200", "B", {200, 0});
}

TEST(SavedPlan, Version3Runs) { expect_point("stairs.v3.plan", "rise=25", "tread[2].corner[2]", {60, 42}); }

TEST(SavedPlan, Version4Runs) { expect_point("geared.v4.plan", "t=810", "large.mark", {40, 30, 0}); }

}  // namespace
}  // namespace gcs::test
