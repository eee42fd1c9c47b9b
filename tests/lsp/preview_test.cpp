// The custom requests, through the real server.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ranges>
#include <stdexcept>
#include <string>

#include "lsp/protocol/protocol_error.h"
#include "tests/lsp/editor.h"

namespace gcs::test {
namespace {

using lsp::ErrorCode;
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

const lsp::Json& named(const lsp::Json& list, std::string_view name) {
  for (const lsp::Json& item : list.items()) {
    if (item["name"] == name) return item;
  }
  throw std::runtime_error("there is no " + std::string(name) + " in " + list.dump());
}

const lsp::Json& entity(const lsp::Json& figure, std::string_view name) {
  return named(figure["entities"], name);
}

std::string names(const lsp::Json& figure, const lsp::Json& indices) {
  std::string text;
  for (const lsp::Json& index : indices.items())
    text += figure["entities"].items().at(index.integer())["name"].string() + ' ';
  return text;
}

/// The dimensions' texts, with `!` after those that are in conflict.
std::vector<std::string> labels(const lsp::Json& figure) {
  std::vector<std::string> texts;
  for (const lsp::Json& dimension : figure["dimensions"].items())
    texts.push_back(dimension["labels"].items().at(0)["text"].string() +
                    (dimension["conflict"].is_true() ? "!" : ""));
  return texts;
}

void expect_at(const lsp::Json& point, double x, double y) {
  EXPECT_NEAR(point.items().at(0).number(), x, 1e-6);
  EXPECT_NEAR(point.items().at(1).number(), y, 1e-6);
}

void expect_at(const lsp::Json& point, double x, double y, double z) {
  expect_at(point, x, y);
  EXPECT_NEAR(point.items().at(2).number(), z, 1e-6);
}

std::string move_of(std::string_view point) {
  return R"({"move": {"point": ")" + std::string(point) + R"(", "to": [12.345, -0.01], "resolution": 0.2}})";
}

class Preview : public testing::Test {
 protected:
  void open(std::string_view text) {
    editor_.initialize();
    editor_.open(text_ = text);
  }

  lsp::Json ask(std::string_view method, std::string_view params = "{}") {
    const lsp::Json answer = editor_.response(editor_.post(method, json(params)));
    if (!answer.has("result")) throw std::runtime_error(answer.dump());
    return answer["result"];
  }

  lsp::Json figure(std::string_view params = R"({"scale": 10})") { return ask("gcs/figure", params); }

  /// Returns the message.
  std::string expect_refusal(std::string_view method, std::string_view params, ErrorCode code) {
    const lsp::Json answer = editor_.response(editor_.post(method, json(params)));
    EXPECT_EQ(answer["error"]["code"], lsp::Json(static_cast<int>(code))) << params;
    return answer["error"]["message"].string();
  }

  /// Makes the edits of a result, last first, and returns the text. That must be ASCII.
  const std::string& apply(const lsp::Json& result) {
    const lsp::Json::Array& edits = result["edits"].items();
    for (const lsp::Json& edit : std::views::reverse(edits)) {
      const lsp::Json& range = edit["range"];
      const std::size_t start = offset_of(range["start"]);
      text_.replace(start, offset_of(range["end"]) - start, edit["newText"].string());
      editor_.replace(range, edit["newText"].string());
    }
    return text_;
  }

 private:
  std::size_t offset_of(const lsp::Json& position) const {
    std::size_t offset = 0;
    for (std::int64_t line = 0; line < position["line"].integer(); ++line)
      offset = text_.find('\n', offset) + 1;
    return offset + position["character"].integer();
  }

  Editor editor_;
  std::string text_;
};

TEST_F(Preview, GivesEachEntityItsShapeAndState) {
  open(kTriangle);
  const lsp::Json drawn = figure();
  EXPECT_EQ(drawn["status"], "under");
  expect_at(entity(drawn, "C")["at"], 0, 30);
  expect_at(entity(drawn, "foot")["to"], 40, 0);
  expect_at(entity(drawn, "ring")["center"], 0, 30);
  expect_at(drawn["bounds"]["low"], -5, 0);
  expect_at(drawn["bounds"]["high"], 40, 35);
  EXPECT_EQ(entity(drawn, "C")["state"], "fixed");
  EXPECT_EQ(entity(drawn, "ring")["state"], "free");
  EXPECT_EQ(entity(drawn, "ring")["draggable"], false);
  EXPECT_EQ(names(drawn, drawn["statements"].items().at(10)["entities"]), "B C ");
  EXPECT_EQ(names(drawn, drawn["statements"].items().at(11)["entities"]), "B A C ");
}

TEST_F(Preview, CountsRangesInTheClientsUnits) {
  open("point 𝛼, β\n");
  EXPECT_EQ(entity(figure(), "β")["range"], range(position(0, 10), position(0, 11)));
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
  const lsp::Json drawn = figure();
  EXPECT_NEAR(entity(drawn, "bend")["start"].number(), 90, 1e-6);
  EXPECT_NEAR(entity(drawn, "bend")["sweep"].number(), 90, 1e-6);
  EXPECT_EQ(entity(drawn, "bend")["construction"], true);
  EXPECT_NEAR(entity(drawn, "rail")["to"].items().at(1).number(), 5, 1e-6);
  expect_at(entity(drawn, "slide.pin")["at"], 7, 3);
  EXPECT_EQ(entity(drawn, "slide.pin")["state"], "free");
  EXPECT_EQ(entity(drawn, "slide.pin")["draggable"], false);
}

TEST_F(Preview, PlacesDimensionsAndNamesOnlyForAScale) {
  open(kTriangle);
  EXPECT_THAT(labels(figure()), testing::UnorderedElementsAre("30", "40", "50"));
  EXPECT_TRUE(entity(figure(), "A").has("labelOffset"));
  EXPECT_THAT(labels(figure("{}")), testing::IsEmpty());
}

TEST_F(Preview, OrdersEntitiesByTheStepsThatBuildThem) {
  open(kTriangle);
  const lsp::Json drawn = figure();
  const auto step = [&](std::string_view name) { return entity(drawn, name)["step"].integer(); };
  EXPECT_LT(step("A"), step("B"));
  EXPECT_LT(step("B"), step("C"));
  EXPECT_EQ(step("foot"), step("B"));
  const lsp::Json& last = drawn["steps"].items().at(step("C"));
  EXPECT_THAT(last["text"].string(), testing::StartsWith("C: "));
  EXPECT_EQ(names(drawn, last["entities"]), "C ");
}

TEST_F(Preview, RunsWithOtherParams) {
  open(kTriangle);
  const lsp::Json drawn = figure(R"({"scale": 10, "params": {"side": 40, "gone": 1}})");
  EXPECT_EQ(drawn["params"],
            json(R"([{"name": "side", "value": 50, "unit": "mm", "min": 20, "max": 100, "step": 1}])"));
  expect_at(entity(drawn, "B")["at"], 30, 0);
  EXPECT_THAT(labels(drawn), testing::UnorderedElementsAre("30", "30", "40"));
  EXPECT_NEAR(named(drawn["measures"], "corner")["value"].number(), 83.62063, 1e-4);
}

TEST_F(Preview, EndsASliderAtTheLastStepThatHasAFigure) {
  open("param p = 1\npoint O = (0, 0)\ncircle a(O) = radius p\ncircle b(O) = radius sqrt(2) - p\n");
  const lsp::Json slider = figure()["params"].items().at(0);
  EXPECT_EQ(slider["min"].number(), 0.01);
  EXPECT_EQ(slider["max"].number(), 1.41);
}

TEST_F(Preview, SaysWhyParamsAllowNoFigure) {
  open(kTriangle);
  const lsp::Json drawn = figure(R"({"params": {"side": 15}})");
  EXPECT_THAT(drawn["problem"].string(), HasSubstr("C cannot be built"));
  EXPECT_EQ(drawn["params"].items().size(), 1);
  EXPECT_EQ(drawn["entities"], json("[]"));
}

TEST_F(Preview, MarksAConflictWithoutAPlan) {
  open(std::string(kTriangle) + "distance(C, A) = 31\n");
  const lsp::Json drawn = figure();
  EXPECT_EQ(drawn["status"], "conflict");
  EXPECT_EQ(entity(drawn, "C")["state"], "conflict");
  EXPECT_EQ(entity(drawn, "B")["state"], "fixed");
  expect_at(entity(drawn, "B")["at"], 40, 0);
  EXPECT_THAT(labels(drawn), testing::UnorderedElementsAre("30!", "31!", "40", "50"));
  EXPECT_EQ(drawn["steps"], json("[]"));
}

TEST_F(Preview, DrawsWhatIsSoundInBrokenText) {
  open("point A near (1, 2)\nsegment s(A,\n");
  const lsp::Json drawn = figure();
  EXPECT_EQ(drawn["status"], "invalid");
  expect_at(entity(drawn, "A")["at"], 1, 2);
  EXPECT_THAT(expect_refusal("gcs/plan", R"({"format": "json"})", ErrorCode::RequestFailed),
              HasSubstr("Line 2"));
  expect_refusal("gcs/complete", "{}", ErrorCode::RequestFailed);
}

TEST_F(Preview, HasNoBoundsForAnEmptyFile) {
  open("");
  EXPECT_FALSE(figure().has("bounds"));
}

TEST_F(Preview, GivesShapesInSpaceThreeCoordinates) {
  open(kMast);
  const lsp::Json drawn = figure(R"({"scale": 10, "params": {"height": 60}})");
  expect_at(entity(drawn, "tube")["to"], 0, 0, 60);
  expect_at(entity(drawn, "lamp")["center"], 0, 0, 60);
  expect_at(entity(drawn, "arm.tip")["at"], 0, 20, 0);
  expect_at(entity(drawn, "arm")["ties"].items().at(0), 0, 20, 0);
  EXPECT_EQ(entity(drawn, "ground")["corners"].items().size(), 4);
  EXPECT_EQ(entity(drawn, "mast")["centerLine"], true);
  EXPECT_EQ(entity(drawn, "K")["state"], "free");
  EXPECT_TRUE(entity(drawn, "arm").has("labelOffset"));
  EXPECT_FALSE(entity(drawn, "arm.tip").has("labelOffset"));
  EXPECT_EQ(names(drawn, drawn["statements"].items().back()["entities"]), "F K ");
  EXPECT_THAT(drawn["steps"].items(), testing::Not(testing::IsEmpty()));
}

TEST_F(Preview, LaysOutBoundsAndDimensionsForAView) {
  open(kMast);
  const lsp::Json front = figure(R"({"scale": 10, "view": {"azimuth": 0, "elevation": 0}})");
  EXPECT_EQ(front["view"], json(R"({"azimuth": 0, "elevation": 0})"));
  EXPECT_NEAR(front["bounds"]["high"].items().at(1).number(), 45, 1e-6);
  EXPECT_THAT(labels(front), testing::ElementsAre("30"));
  EXPECT_THAT(labels(figure(R"({"scale": 10, "view": {"azimuth": 90, "elevation": 0}})")),
              testing::ElementsAre("distance(F, K) = 30"));
  expect_refusal("gcs/figure", R"({"view": "top"})", ErrorCode::InvalidParams);
}

TEST_F(Preview, AFlatFigureHasNoView) {
  open(kTriangle);
  EXPECT_EQ(figure(R"({"scale": 10, "view": {"azimuth": 90, "elevation": 0}})"), figure());
  EXPECT_FALSE(figure().has("view"));
}

TEST_F(Preview, DrawsAConflictInSpace) {
  open(std::string(kMast) + "distance(K, F) = 31\n");
  const lsp::Json drawn = figure();
  EXPECT_EQ(entity(drawn, "K")["state"], "conflict");
  expect_at(entity(drawn, "tube")["to"], 0, 0, 40);
  expect_at(entity(drawn, "arm.tip")["at"], 0, 20, 0);
  EXPECT_THAT(labels(drawn), testing::UnorderedElementsAre("30!", "31!"));
}

TEST_F(Preview, MovesAPointInSpace) {
  open(kMast);
  const std::string_view move = R"({"move": {"point": "K", "to": [18.01, 0, 24], "resolution": 0.2}})";
  expect_at(entity(figure(move), "K")["at"], 18, 0, 24);
  expect_refusal("gcs/move", move_of("K"), ErrorCode::InvalidParams);
  EXPECT_THAT(apply(ask("gcs/move", move)), HasSubstr("point K near (18, 0, 24)\n"));
}

TEST_F(Preview, ShowsAMoveAsItsEditsWillMakeIt) {
  open("point A = (0, 0)\npoint B near (1, 2 + 3)  # loose\n");
  expect_at(entity(figure(move_of("B")), "B")["at"], 12.3, 0);
  expect_at(entity(figure(), "B")["at"], 1, 5);
  EXPECT_EQ(apply(ask("gcs/move", move_of("B"))), "point A = (0, 0)\npoint B near (12.3, 0)  # loose\n");
  expect_at(entity(figure(), "B")["at"], 12.3, 0);
}

TEST_F(Preview, MovesCoincidentPointsTogether) {
  open("point O = (0, 0)\npoint A near (1, 2)\npoint B near (1, 3)\ncoincident(A, B)\n");
  apply(ask("gcs/move", move_of("B")));
  expect_at(entity(figure(), "A")["at"], 12.3, 0);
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
  const lsp::Json completion = ask("gcs/complete");
  EXPECT_EQ(completion["dof"], 0);
  ASSERT_EQ(completion["added"].items().size(), 1);
  EXPECT_THAT(apply(completion), HasSubstr(completion["added"].items()[0].string()));
  EXPECT_EQ(figure()["status"], "well");
}

TEST_F(Preview, GivesThePlanInWordsAndAsItsFile) {
  open(kTriangle);
  EXPECT_THAT(ask("gcs/plan", R"({"format": "words"})")["text"].string(),
              HasSubstr("11 | distance(B, C) = side"));
  EXPECT_EQ(json(ask("gcs/plan", R"({"format": "json"})")["text"].string())["format"], "gcs-plan");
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
