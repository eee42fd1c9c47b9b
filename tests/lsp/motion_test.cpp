// Playing a param, and the other solutions, through the real server.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/lsp/previewing.h"

namespace gcs::test {
namespace {

using testing::HasSubstr;
using Place = std::vector<double>;

constexpr std::string_view kParallelogram = R"(param t = 60 deg
param r = 30 mm
point D = (80, 0)
point B = (r * cos(t), r * sin(t))
point C near (95, 26)
segment coupler(B, C); length(coupler) = 80
distance(D, C) = r
measure tilt = dy(B, C)
)";

class Motion : public Preview {
 protected:
  /// Rounded to a hundredth.
  Place place(std::string_view name, const std::string& params = "{}") {
    const Json shown = figure(params);
    for (const Json& entity : shown.at("entities")) {
      if (entity.at("name").get<std::string>() != name) continue;
      Place at = entity.at("at").get<Place>();
      for (double& part : at) part = std::round(100 * part) / 100;
      return at;
    }
    throw std::runtime_error(shown.dump());
  }

  static std::string solution(std::int64_t index) { return R"({"solution": )" + std::to_string(index) + '}'; }

  Json adoption(const Json& list, std::int64_t index) {
    return ask("gcs/adopt", Json::object({{"version", list.at("version")}, {"solution", index}}).dump());
  }

  /// Adopts each of the solutions in turn, each from the text that the last one left.
  void expect_adoptable(const std::vector<std::string>& names, std::size_t count) {
    const auto pose = [&](const std::string& params) {
      std::vector<Place> places;
      places.reserve(names.size());
      for (const std::string& name : names) places.push_back(place(name, params));
      return places;
    };
    std::set<std::vector<Place>> seen{pose("{}")};
    while (seen.size() < count) {
      const Json list = ask("gcs/solutions");
      ASSERT_EQ(list.at("count").get<std::size_t>(), count);
      std::int64_t index = 1;
      while (seen.contains(pose(solution(index)))) ++index;
      const std::vector<Place> wanted = pose(solution(index));
      const std::string text = apply(adoption(list, index));
      ASSERT_EQ(pose("{}"), wanted) << text;
      seen.insert(wanted);
    }
  }
};

TEST_F(Motion, AFigureThatFollowsStaysAParallelogram) {
  open(kParallelogram);
  for (const char* t : {"180", "270", "360", "630"})
    EXPECT_EQ(place("C", R"({"follow": true, "params": {"t": )" + std::string(t) + "}}")[1],
              place("B", R"({"follow": true, "params": {"t": )" + std::string(t) + "}}")[1]);
  EXPECT_GT(place("C", R"({"params": {"t": 270}})")[1], 0);
}

TEST_F(Motion, AValueThatWasFollowedIsWrittenWithItsSketch) {
  open(kParallelogram);
  EXPECT_THAT(apply(ask("gcs/edit", R"({"param": {"name": "t", "value": 270, "follow": true}})")),
              HasSubstr("t = 270 deg"));
  EXPECT_EQ(place("C"), (Place{80, -30}));
}

TEST_F(Motion, AnAngleGoesRoundAndItsPathsAreTraced) {
  open(kParallelogram);
  const Json motion = ask("gcs/motion", R"({"param": "t", "params": {"r": 20, "t": 200}, "points": ["C"]})");
  EXPECT_EQ(motion.at("round"), Json(true));
  EXPECT_EQ(motion.at("repeats"), Json(true));
  EXPECT_EQ(motion.at("max").get<double>() - motion.at("min").get<double>(), 360);
  const auto path = motion.at("paths").at(0).get<std::vector<Place>>();
  ASSERT_GT(path.size(), 100);
  for (std::size_t i = 0; i < path.size(); ++i) {
    const double turn = (60 + (360.0 * static_cast<double>(i) / static_cast<double>(path.size() - 1))) / 180;
    EXPECT_NEAR(path[i][1], 20 * std::sin(turn * std::acos(-1)), 1e-5);
  }
  EXPECT_NEAR(motion.at("bounds").at("low").at(0).get<double>(), -20, 0.2);
}

TEST_F(Motion, AKiteComesBackAfterTwoTurns) {
  open(
      "param t = 50 deg\npoint D = (30, 0); point B = (30 * cos(t), 30 * sin(t)); point C near (87, 40)\n"
      "distance(B, C) = 70; distance(D, C) = 70\n");
  EXPECT_EQ(ask("gcs/motion", R"({"param": "t"})").at("max").get<double>(), 770);
}

TEST_F(Motion, ARockerGoesBackAndForthBetweenItsDeadPoints) {
  open(
      "param t = 10 deg\npoint D = (50, 0); point B = (30 * cos(t), 30 * sin(t)); point C near (45, 20)\n"
      "distance(B, C) = 20; distance(D, C) = 20\n");
  const Json motion = ask("gcs/motion", R"({"param": "t", "points": ["C", "B"]})");
  EXPECT_EQ(motion.at("round"), Json(false));
  EXPECT_NEAR(motion.at("min").get<double>(), -53.13, 0.01);
  EXPECT_NEAR(motion.at("max").get<double>(), 53.13, 0.01);
  EXPECT_NEAR(motion.at("paths").at(1).back().at(1).get<double>(), 24, 0.01);
}

TEST_F(Motion, WhatCannotBePlayedOrTracedIsRefused) {
  open(std::string(kParallelogram) + "param n = 2\nfor i in range(n) { point P[i] = (i, 0) }\n");
  for (const char* params :
       {R"({"param": "n"})", R"({"param": "nothing"})", R"({"param": "t", "points": ["X"]})",
        R"({"param": "t", "points": ["coupler"]})", R"({"param": "t", "params": {"r": -1}})"})
    expect_refusal("gcs/motion", params, ErrorCode::RequestFailed);
  EXPECT_EQ(figure().at("counts"), json(R"(["n"])"));
  expect_refusal("gcs/motion", "{}", ErrorCode::InvalidParams);
}

TEST_F(Motion, SolutionsAreListedWithTheFilesOwnFirst) {
  open(kParallelogram);
  EXPECT_EQ(place("C", solution(1)), place("C")) << "they are not listed yet";
  const Json list = ask("gcs/solutions");
  EXPECT_EQ(list.at("count"), Json(2));
  EXPECT_EQ(list.at("complete"), Json(true));
  EXPECT_EQ(place("C", solution(0)), place("C"));
  EXPECT_LT(figure(solution(1)).at("measures").at(0).at("value").get<double>(), -40);
  expect_refusal("gcs/figure", solution(2), ErrorCode::InvalidParams);
  const std::string stale = Json::object({{"version", list.at("version")}, {"solution", 1}}).dump();
  EXPECT_THAT(apply(adoption(list, 1)), HasSubstr("point C near (72.96, -29.16)\n"));
  expect_refusal("gcs/adopt", stale, ErrorCode::ContentModified);
}

TEST_F(Motion, AnUnfinishedFigureMayHaveMoreSolutions) {
  open(std::string(kParallelogram) + "point E near (100, 50); distance(C, E) = 20\n");
  EXPECT_EQ(ask("gcs/solutions").at("complete"), Json(false));
}

TEST_F(Motion, PointsThatHadNoSketchGetOne) {
  open(
      "point A = (0, 0); point B = (40, 0)\npoint C, E\ndistance(A, C) = 30; distance(B, C) = 50\n"
      "distance(C, E) = 35; distance(B, E) = 25\n");
  expect_adoptable({"C", "E"}, 4);
}

TEST_F(Motion, BodiesInThePlaneAreAdopted) {
  open(R"(point A = (0, 0); point D = (60, 0)
body left { point root = (0, 0); point tip = (50, 0) }
body right near (60, 0) turn 120 { point root = (0, 0); point tip = (40, 0) }
coincident(A, left.root); coincident(D, right.root); coincident(left.tip, right.tip)
)");
  expect_adoptable({"left.tip"}, 2);
}

TEST_F(Motion, BodiesInSpaceAreAdopted) {
  open(R"(space 3d
frame post = (0, 0, 0) normal (0, 1, 1)
point T = (40, 10, 0)
body arm { frame root = (0, 0, 0); point tip = (30, 0, 5) }
hinge(post, arm.root); distance(arm.tip, T) = 45
)");
  expect_adoptable({"arm.tip"}, 2);
}

TEST_F(Motion, ASolutionThatNoNearOfItsOwnGivesIsRefused) {
  open(R"(point A = (0, 0); point B = (40, 0)
for i in range(2) {
  point C[i] near (i, 30)
  distance(A, C[i]) = 30 + i; distance(B, C[i]) = 50
}
)");
  const Json list = ask("gcs/solutions");
  EXPECT_THAT(
      expect_refusal("gcs/adopt", Json::object({{"version", list.at("version")}, {"solution", 1}}).dump(),
                     ErrorCode::RequestFailed),
      HasSubstr("in a loop"));
}

TEST(Solutions, HoldUpNoOtherRequestAndEndWithAnEdit) {
  Editor editor;
  editor.initialize();
  const int version = editor.open(R"(point P[0] = (0, 0); point P[1] = (10, 7)
for i in range(2, 400) { point P[i] near (10 * i, 7 * (i % 2)) }
for i in range(398) { distance(P[i], P[i + 2]) = 20; distance(P[i + 1], P[i + 2]) = 12 }
)");
  ASSERT_EQ(editor.diagnostics(version).size(), 0);
  const int search = editor.post("gcs/solutions");
  EXPECT_TRUE(editor.response(editor.post("gcs/figure")).contains("result"));
  editor.replace(range(position(3, 0), position(3, 0)), "#");
  EXPECT_EQ(editor.response(search).at("error").at("code"),
            Json(static_cast<int>(ErrorCode::ContentModified)));
}

}  // namespace
}  // namespace gcs::test
