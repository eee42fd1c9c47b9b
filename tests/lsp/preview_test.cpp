// The custom requests, through the real server.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <iterator>
#include <stdexcept>
#include <string>

#include "lsp/protocol/protocol_error.h"
#include "tests/lsp/previewing.h"

namespace gcs::test {
namespace {

using testing::HasSubstr;

constexpr std::string_view kTriangle = R"(param side = 50 mm
param base = side - 10
point A = (0, 0)
point B near (41, 1)
point C near (1, 29)
segment foot(A, B)
circle ring(C) near radius 5
horizontal(foot)
length(foot) = base
distance(A, C) = 30
distance(B, C) = side
measure corner = angle(B, A, C)
)";

constexpr std::string_view kMast = R"(space 3d
param height = 40
point F = (0, 0, 0)
point T = (0, 0, height)
point K near (30, 0, 0)
segment mast(F, T)
cylinder tube(mast) = radius 2
sphere lamp(T) = radius 5
plane ground(F, K, arm.tip)
body arm = (0, 0, 0) turn 90 about (0, 0, 1) {
  point tip = (20, 0, 0)
}
distance(F, K) = 30
)";

const Json& named(const Json& list, std::string_view name) {
  for (const Json& item : list) {
    if (item.at("name") == Json(name)) return item;
  }
  throw std::runtime_error("there is no " + std::string(name) + " in " + list.dump());
}

const Json& entity(const Json& figure, std::string_view name) { return named(figure.at("entities"), name); }

std::string names(const Json& figure, const Json& indices) {
  std::string text;
  for (const Json& index : indices)
    text += figure.at("entities").at(index.get<std::int64_t>()).at("name").get<std::string>() + ' ';
  return text;
}

/// The dimensions' texts, with `!` after those that are in conflict.
std::vector<std::string> labels(const Json& figure) {
  std::vector<std::string> texts;
  for (const Json& dimension : figure.at("dimensions"))
    texts.push_back(dimension.at("labels").at(0).at("text").get<std::string>() +
                    (dimension.at("conflict").get<bool>() ? "!" : ""));
  return texts;
}

void expect_at(const Json& point, double x, double y) {
  EXPECT_NEAR(point.at(0).get<double>(), x, 1e-6);
  EXPECT_NEAR(point.at(1).get<double>(), y, 1e-6);
}

void expect_at(const Json& point, double x, double y, double z) {
  expect_at(point, x, y);
  EXPECT_NEAR(point.at(2).get<double>(), z, 1e-6);
}

std::string move_of(std::string_view point) {
  return R"({"move": {"point": ")" + std::string(point) + R"(", "to": [12.345, -0.01], "resolution": 0.2}})";
}

TEST_F(Preview, GivesEachEntityItsShapeAndState) {
  open(kTriangle);
  const Json drawn = figure();
  EXPECT_EQ(drawn.at("status"), "under");
  expect_at(entity(drawn, "C").at("at"), 0, 30);
  expect_at(entity(drawn, "foot").at("to"), 40, 0);
  expect_at(entity(drawn, "ring").at("center"), 0, 30);
  expect_at(drawn.at("bounds").at("low"), -5, 0);
  expect_at(drawn.at("bounds").at("high"), 40, 35);
  EXPECT_EQ(entity(drawn, "C").at("state"), "fixed");
  EXPECT_EQ(entity(drawn, "ring").at("state"), "free");
  EXPECT_EQ(entity(drawn, "ring").at("draggable"), true);
  EXPECT_EQ(names(drawn, drawn.at("statements").at(10).at("entities")), "B C ");
  EXPECT_EQ(names(drawn, drawn.at("statements").at(11).at("entities")), "B A C ");
}

TEST_F(Preview, CountsRangesInTheClientsUnits) {
  open("point 𝛼, β\n");
  EXPECT_EQ(entity(figure(), "β").at("range"), range(position(0, 10), position(0, 11)));
}

TEST_F(Preview, DrawsArcsLinesAndBodies) {
  open(R"(point P = (0, 2)
point Q = (-2, 0)
construction arc bend(origin, P, Q)
line rail = (0, 5) along (1, 0)
body slide near (7, 0) turn 90 {
  point pin = (3, 0)
}
)");
  const Json drawn = figure();
  EXPECT_NEAR(entity(drawn, "bend").at("start").get<double>(), 90, 1e-6);
  EXPECT_NEAR(entity(drawn, "bend").at("sweep").get<double>(), 90, 1e-6);
  EXPECT_EQ(entity(drawn, "bend").at("construction"), true);
  EXPECT_NEAR(entity(drawn, "rail").at("to").at(1).get<double>(), 5, 1e-6);
  expect_at(entity(drawn, "slide.pin").at("at"), 7, 3);
  EXPECT_EQ(entity(drawn, "slide.pin").at("state"), "free");
  EXPECT_EQ(entity(drawn, "slide.pin").at("draggable"), true);
}

TEST_F(Preview, PlacesDimensionsAndNamesOnlyForAScale) {
  open(kTriangle);
  EXPECT_THAT(labels(figure()), testing::UnorderedElementsAre("30", "40", "50"));
  EXPECT_TRUE(entity(figure(), "A").contains("labelOffset"));
  EXPECT_THAT(labels(figure("{}")), testing::IsEmpty());
}

TEST_F(Preview, OrdersEntitiesByTheStepsThatBuildThem) {
  open(kTriangle);
  const Json drawn = figure();
  const auto step = [&](std::string_view name) { return entity(drawn, name).at("step").get<std::int64_t>(); };
  EXPECT_LT(step("A"), step("B"));
  EXPECT_LT(step("B"), step("C"));
  EXPECT_EQ(step("foot"), step("B"));
  const Json& last = drawn.at("steps").at(step("C"));
  EXPECT_THAT(last.at("text").get<std::string>(), testing::StartsWith("C: "));
  EXPECT_EQ(names(drawn, last.at("entities")), "C ");
}

TEST_F(Preview, GivesEachStepItsGuidesAtThePresentParams) {
  open(kTriangle);
  const Json drawn = figure(R"({"params": {"side": 40}})");
  const auto guides = [&](std::string_view name) {
    return drawn.at("steps").at(entity(drawn, name).at("step").get<std::size_t>()).at("guides");
  };
  EXPECT_EQ(guides("A"), json("[]"));
  const Json line = guides("B").at(0);
  EXPECT_EQ(line.at("kind"), "line");
  expect_at(line.at("from"), -4.5, 0);
  expect_at(line.at("to"), 34.5, 0);
  const Json circles = guides("C");
  ASSERT_EQ(circles.size(), 2);
  EXPECT_EQ(circles[1].at("kind"), "circle");
  expect_at(circles[0].at("center"), 0, 0);
  expect_at(circles[1].at("center"), 30, 0);
  EXPECT_NEAR(circles[0].at("radius").get<double>(), 30, 1e-9);
  EXPECT_NEAR(circles[1].at("radius").get<double>(), 40, 1e-9);
}

TEST_F(Preview, EachSliderOfAFigureThatIteratesEndsWhereItSolves) {
  std::ifstream file(GCS_SOURCE_DIR "/examples/stewart-platform.gcs");
  open(std::string(std::istreambuf_iterator<char>(file), {}));
  const Json sliders = figure().at("params");
  ASSERT_EQ(sliders.size(), 9);
  for (const Json& slider : sliders) {
    EXPECT_LT(slider.at("min"), slider.at("value"));
    EXPECT_GT(slider.at("max"), slider.at("value"));
    for (const char* end : {"min", "max"}) {
      Json params;
      params["params"][slider.at("name").get<std::string>()] = slider.at(end);
      EXPECT_FALSE(figure(params.dump()).contains("problem")) << params;
    }
  }
}

TEST_F(Preview, RunsWithOtherParams) {
  open(kTriangle);
  const Json drawn = figure(R"({"scale": 10, "params": {"side": 40, "gone": 1}})");
  EXPECT_EQ(drawn.at("params"),
            json(R"([{"name": "side", "value": 50, "unit": "mm", "min": 20, "max": 100, "step": 1}])"));
  expect_at(entity(drawn, "B").at("at"), 30, 0);
  EXPECT_THAT(labels(drawn), testing::UnorderedElementsAre("30", "30", "40"));
  EXPECT_NEAR(named(drawn.at("measures"), "corner").at("value").get<double>(), 83.62063, 1e-4);
}

TEST_F(Preview, EndsASliderAtTheLastStepThatHasAFigure) {
  open("param p = 1\npoint O = (0, 0)\ncircle a(O) = radius p\ncircle b(O) = radius sqrt(2) - p\n");
  const Json slider = figure().at("params").at(0);
  EXPECT_EQ(slider.at("min").get<double>(), 0.01);
  EXPECT_EQ(slider.at("max").get<double>(), 1.41);
}

TEST_F(Preview, SaysWhyParamsAllowNoFigure) {
  open(kTriangle);
  const Json drawn = figure(R"({"params": {"side": 15}})");
  EXPECT_THAT(drawn.at("problem").get<std::string>(), HasSubstr("C cannot be built"));
  EXPECT_EQ(drawn.at("params").size(), 1);
  EXPECT_EQ(drawn.at("entities"), json("[]"));
}

TEST_F(Preview, MarksAConflictWithoutAPlan) {
  open(std::string(kTriangle) + "distance(C, A) = 31\n");
  const Json drawn = figure();
  EXPECT_EQ(drawn.at("status"), "conflict");
  EXPECT_EQ(entity(drawn, "C").at("state"), "conflict");
  EXPECT_EQ(entity(drawn, "B").at("state"), "fixed");
  expect_at(entity(drawn, "B").at("at"), 40, 0);
  EXPECT_THAT(labels(drawn), testing::UnorderedElementsAre("30!", "31!", "40", "50"));
  EXPECT_EQ(drawn.at("steps"), json("[]"));
}

TEST_F(Preview, DrawsWhatIsSoundInBrokenText) {
  open("point A near (1, 2)\nsegment s(A,\n");
  const Json drawn = figure();
  EXPECT_EQ(drawn.at("status"), "invalid");
  expect_at(entity(drawn, "A").at("at"), 1, 2);
  EXPECT_THAT(expect_refusal("gcs/plan", R"({"format": "json"})", ErrorCode::RequestFailed),
              HasSubstr("Line 2"));
  expect_refusal("gcs/complete", "{}", ErrorCode::RequestFailed);
}

TEST_F(Preview, HasNoBoundsForAnEmptyFile) {
  open("");
  EXPECT_FALSE(figure().contains("bounds"));
}

TEST_F(Preview, GivesShapesInSpaceThreeCoordinates) {
  open(kMast);
  const Json drawn = figure(R"({"scale": 10, "params": {"height": 60}})");
  expect_at(entity(drawn, "tube").at("to"), 0, 0, 60);
  expect_at(entity(drawn, "lamp").at("center"), 0, 0, 60);
  expect_at(entity(drawn, "arm.tip").at("at"), 0, 20, 0);
  expect_at(entity(drawn, "arm").at("ties").at(0), 0, 20, 0);
  EXPECT_EQ(entity(drawn, "ground").at("corners").size(), 4);
  EXPECT_EQ(entity(drawn, "mast").at("centerLine"), true);
  EXPECT_EQ(entity(drawn, "K").at("state"), "free");
  EXPECT_TRUE(entity(drawn, "arm").contains("labelOffset"));
  EXPECT_FALSE(entity(drawn, "arm.tip").contains("labelOffset"));
  EXPECT_EQ(names(drawn, drawn.at("statements").back().at("entities")), "F K ");
  EXPECT_THAT(drawn.at("steps"), testing::Not(testing::IsEmpty()));
}

TEST_F(Preview, LaysOutBoundsAndDimensionsForAView) {
  open(kMast);
  const Json front = figure(R"({"scale": 10, "view": {"azimuth": 0, "elevation": 0}})");
  EXPECT_EQ(front.at("view"), json(R"({"azimuth": 0, "elevation": 0})"));
  EXPECT_NEAR(front.at("bounds").at("high").at(1).get<double>(), 45, 1e-6);
  EXPECT_THAT(labels(front), testing::ElementsAre("30"));
  EXPECT_THAT(labels(figure(R"({"scale": 10, "view": {"azimuth": 90, "elevation": 0}})")),
              testing::ElementsAre("distance(F, K) = 30"));
  expect_refusal("gcs/figure", R"({"view": "top"})", ErrorCode::InvalidParams);
}

TEST_F(Preview, AFlatFigureHasNoView) {
  open(kTriangle);
  EXPECT_EQ(figure(R"({"scale": 10, "view": {"azimuth": 90, "elevation": 0}})"), figure());
  EXPECT_FALSE(figure().contains("view"));
}

TEST_F(Preview, DrawsAConflictInSpace) {
  open(std::string(kMast) + "distance(K, F) = 31\n");
  const Json drawn = figure();
  EXPECT_EQ(entity(drawn, "K").at("state"), "conflict");
  expect_at(entity(drawn, "tube").at("to"), 0, 0, 40);
  expect_at(entity(drawn, "arm.tip").at("at"), 0, 20, 0);
  EXPECT_THAT(labels(drawn), testing::UnorderedElementsAre("30!", "31!"));
}

TEST_F(Preview, MovesAPointInSpace) {
  open(kMast);
  const std::string_view move = R"({"move": {"point": "K", "to": [18.01, 0, 24], "resolution": 0.2}})";
  expect_at(entity(figure(move), "K").at("at"), 18, 0, 24);
  expect_refusal("gcs/move", move_of("K"), ErrorCode::InvalidParams);
  EXPECT_THAT(apply(ask("gcs/move", move)), HasSubstr("point K near (18, 0, 24)\n"));
}

TEST_F(Preview, ShowsAMoveAsItsEditsWillMakeIt) {
  open("point A = (0, 0)\npoint B near (1, 2 + 3)  # loose\n");
  expect_at(entity(figure(move_of("B")), "B").at("at"), 12.3, 0);
  expect_at(entity(figure(), "B").at("at"), 1, 5);
  EXPECT_EQ(apply(ask("gcs/move", move_of("B"))), "point A = (0, 0)\npoint B near (12.3, 0)  # loose\n");
  expect_at(entity(figure(), "B").at("at"), 12.3, 0);
}

TEST_F(Preview, MovesCoincidentPointsTogether) {
  open("point O = (0, 0)\npoint A near (1, 2)\npoint B near (1, 3)\ncoincident(A, B)\n");
  apply(ask("gcs/move", move_of("B")));
  expect_at(entity(figure(), "A").at("at"), 12.3, 0);
}

TEST_F(Preview, GivesAMovedPointASketchIfItHasNone) {
  open("point O = (0, 0)\r\nconstruction point A, B, C  # loose\r\n");
  apply(ask("gcs/move", move_of("C")));
  apply(ask("gcs/move", move_of("A")));
  EXPECT_EQ(apply(ask("gcs/move", move_of("B"))),
            "point O = (0, 0)\r\n"
            "construction point B near (12.3, 0)  # loose\r\n"
            "construction point A near (12.3, 0)\r\n"
            "construction point C near (12.3, 0)\r\n");
}

TEST_F(Preview, MovesOnlyFreePoints) {
  open(kTriangle);
  for (const char* name : {"A", "B", "ring", "origin", "nothing"})
    EXPECT_THAT(expect_refusal("gcs/move", move_of(name), ErrorCode::RequestFailed),
                HasSubstr("not a free point"));
}

TEST_F(Preview, CompletesTheFile) {
  open(kTriangle);
  const Json completion = ask("gcs/complete");
  EXPECT_EQ(completion.at("dof"), 0);
  ASSERT_EQ(completion.at("added").size(), 1);
  EXPECT_THAT(apply(completion), HasSubstr(completion.at("added").at(0).get<std::string>()));
  EXPECT_EQ(figure().at("status"), "well");
}

TEST_F(Preview, GivesThePlanInWordsAndAsItsFile) {
  open(kTriangle);
  EXPECT_THAT(ask("gcs/plan", R"({"format": "words"})").at("text").get<std::string>(),
              HasSubstr("11 | distance(B, C) = side"));
  EXPECT_EQ(json(ask("gcs/plan", R"({"format": "json"})").at("text").get<std::string>()).at("format"),
            "gcs-plan");
}

TEST_F(Preview, RefusesMalformedParams) {
  open(kTriangle);
  for (const char* params : {R"({"scale": 0})", R"({"scale": "big"})", R"({"params": {"side": null}})",
                             R"({"move": {"point": "B", "to": [1], "resolution": 1}})"})
    expect_refusal("gcs/figure", params, ErrorCode::InvalidParams);
  expect_refusal("gcs/move", "{}", ErrorCode::InvalidParams);
  expect_refusal("gcs/plan", R"({"format": "xml"})", ErrorCode::InvalidParams);
}

}  // namespace
}  // namespace gcs::test
