// Drawing, constraining and dragging, through the real server.
#include <gmock/gmock.h>

#include <cmath>

#include "tests/lsp/previewing.h"

namespace gcs::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::Not;

class Sketching : public Preview {
 protected:
  Json draft(const std::string& tool, const std::string& clicks, const std::string& more = "") {
    return ask("gcs/draw",
               R"({"resolution": 0.25, "tool": ")" + tool + R"(", "clicks": )" + clicks + more + '}');
  }
  std::string draw(const std::string& tool, const std::string& clicks) {
    return apply(draft(tool, clicks, R"(, "end": true)"));
  }

  /// "text: verdict"
  std::vector<std::string> offers(const std::string& entities) {
    std::vector<std::string> found;
    const Json answer = ask("gcs/offers", R"({"resolution": 0.25, "entities": )" + entities + '}');
    for (const Json& offer : answer.at("offers"))
      found.push_back(offer.at("text").get<std::string>() + ": " + offer.at("verdict").get<std::string>());
    return found;
  }

  /// The params of an edit of the dimension that has this label.
  std::string typing(std::string_view label, const std::string& text) {
    const Json drawn = figure();
    for (const Json& dimension : drawn.at("dimensions")) {
      if (dimension.at("labels").at(0).at("text") == Json(label))
        return Json{{"version", drawn.at("version")},
                    {"dimension", {{"statement", dimension.at("statement")}, {"text", text}}}}
            .dump();
    }
    throw std::runtime_error("there is no " + std::string(label));
  }
};

constexpr const char* kPlate = R"(point A = (0, 0)
point B near (80, 0)
point C near (80, 50)
point D near (0, 50)
point E near (25, 25)

segment bottom(A, B)
segment right(B, C)
segment top(C, D)
segment left(D, A)
fillet corner(right, top) = radius 12
circle hole(E) near radius 8

horizontal(bottom); horizontal(top)
vertical(left); vertical(right)
)";

TEST_F(Sketching, WritesAPlateAsAPersonWould) {
  open("");
  draw("rectangle", "[[80.2, 50.3], [0.4, -0.6]]");
  draw("fillet", "[[80, 50], [76.45, 46.45]]");
  EXPECT_EQ(draw("circle", "[[25.2, 24.9], [33.2, 25.2]]"), kPlate);
}

TEST_F(Sketching, AddsTheRelationsThatItShows) {
  open("# A slot\r\n");
  const Json hovering = draft("polyline", "[[10, 10], [50.3, 10.6]]", R"(, "hover": true)");
  EXPECT_EQ(hovering.at("hints").at(0).at("text"), "horizontal");
  EXPECT_FALSE(hovering.contains("edits"));
  draw("polyline", "[[10, 10], [50.3, 10.6]]");
  draw("arc", "[[50, 10], [50, 30], [60.4, 20]]");
  draw("polyline", "[[50, 30], [10.5, 30.8], [10, 10]]");
  EXPECT_THAT(
      draw("point", "[[30, 10.5]]"),
      testing::EndsWith(
          "segment ab(A, B)\r\narc bend(D, B, C)\r\nsegment ce(C, E)\r\nsegment ea(E, A)\r\n\r\n"
          "horizontal(ab)\r\ntangent(ab, bend)\r\ntangent(ce, bend)\r\nvertical(ea)\r\non(F, ab)\r\n"));
}

TEST_F(Sketching, LeavesOutASnapThatFollowsAlready) {
  open("point P = (10, 10)\npoint Q = (50, 10)\n");
  EXPECT_EQ(draw("polyline", "[[10, 10], [50, 10]]"),
            "point P = (10, 10)\npoint Q = (50, 10)\n\nsegment pq(P, Q)\n");
}

TEST_F(Sketching, TakesNoNameTwiceAndWritesNothingInsideALoop) {
  open("param top = 3\nfor i in range(2) {\n  point H[i] = (100 + i, 0)\n}\n");
  EXPECT_THAT(draw("rectangle", "[[10, 10], [30, 30]]"), HasSubstr("}\n\npoint A near (10, 10)\n"));
  EXPECT_THAT(draw("rectangle", "[[40, 40], [60, 60]]"), HasSubstr("segment top3(G, J)"));
  EXPECT_EQ(figure().at("status"), "under");
}

TEST_F(Sketching, SaysWhatAConstraintWouldDoBeforeItIsAdded) {
  open(kPlate);
  EXPECT_THAT(offers(R"(["top"])"), ElementsAre("horizontal(top): redundant", "vertical(top): conflict",
                                                "length(top) = 80: fits", "direction(top) = 180: redundant"));
  EXPECT_THAT(offers(R"(["left", "E"])"),
              IsSupersetOf({"on(E, left): fits", "distance(E, left) = 25: fits"}));
  EXPECT_THAT(offers(R"(["A", "E", "C"])"), Contains("midpoint(E, A, C): fits"));
  EXPECT_THAT(offers(R"(["top", "left"])"), Not(Contains(HasSubstr("distance"))));
  expect_refusal("gcs/offers", R"({"resolution": 1, "entities": ["nothing"]})", ErrorCode::RequestFailed);
}

TEST_F(Sketching, ChangesADimensionOrTheParamThatItIs) {
  open(std::string("# A plate\n") + kPlate + "length(bottom) = 80\ncircle pin(A) = radius 2\n");
  EXPECT_THAT(apply(ask("gcs/edit", typing("80", "width = 3 in"))),
              testing::StartsWith("# A plate\nparam width = 3 in\n\npoint A"));
  EXPECT_THAT(apply(ask("gcs/edit", typing("76.2", "101.6"))),
              testing::AllOf(HasSubstr("param width = 4 in\n"), HasSubstr("length(bottom) = width\n")));
  EXPECT_THAT(apply(ask("gcs/edit", typing("Ø4", "7"))), HasSubstr("pin(A) = radius 3.5\n"));
  EXPECT_THAT(apply(ask("gcs/edit", typing("R12", "width / 10"))), HasSubstr("= radius width / 10\n"));
  EXPECT_THAT(expect_refusal("gcs/edit", typing("Ø7", "widht"), ErrorCode::RequestFailed),
              HasSubstr("widht"));
  EXPECT_THAT(expect_refusal("gcs/edit", typing("Ø7", "top = 3"), ErrorCode::RequestFailed),
              HasSubstr("taken"));
  EXPECT_THAT(apply(ask("gcs/edit", R"({"param": {"name": "width", "value": 127}})")),
              testing::AllOf(HasSubstr("param width = 5 in\n"), HasSubstr("point C near (127, 50)\n")));
}

TEST_F(Sketching, DeletesWhatDependsOnAnEntityAndThePointsThatItLeavesBehind) {
  open(std::string(kPlate) + "x(E) = 25  # from the edge\nmeasure m = length(top)\n");
  EXPECT_EQ(apply(ask("gcs/edit", R"({"delete": {"entities": ["top", "hole"]}})")),
            "point A = (0, 0)\npoint B near (80, 0)\npoint C near (80, 50)\npoint D near (0, 50)\n\n"
            "segment bottom(A, B)\nsegment right(B, C)\nsegment left(D, A)\n\n"
            "horizontal(bottom)\nvertical(left); vertical(right)\n# from the edge\n");
}

TEST_F(Sketching, RefusesToDeleteFromALoop) {
  open("point A near (0, 0)\nfor i in range(2) { point H[i] near (i + 1, 0); distance(A, H[i]) = i + 1 }\n");
  EXPECT_THAT(expect_refusal("gcs/edit", R"({"delete": {"entities": ["A"]}})", ErrorCode::RequestFailed),
              HasSubstr("loop"));
}

TEST_F(Sketching, GhostsCanBeAcceptedOneByOneOrAllAtOnce) {
  open(kPlate);
  const Json all = ask("gcs/ghosts");
  ASSERT_EQ(all.at("ghosts").size(), 5U);
  apply(all.at("ghosts").at(1));
  EXPECT_EQ(ask("gcs/ghosts").at("ghosts").size(), 4U);
  apply(ask("gcs/ghosts"));
  EXPECT_EQ(figure().at("status"), "well");
}

TEST_F(Sketching, MarksEachRelationAndExportsEachFormat) {
  open(kPlate);
  EXPECT_EQ(figure().at("markers").size(), 4U);
  for (const auto& [format, sign] : {std::pair("svg", "<svg"), {"dxf", "CIRCLE"}, {"cpp", "#pragma once"}})
    EXPECT_THAT(ask("gcs/export", Json{{"format", format}}.dump()).at("text").get<std::string>(),
                HasSubstr(sign));
}

TEST_F(Sketching, ASeriesOfMovesTurnsACrankAndRewritesEveryNearThatMoved) {
  open(
      "point A = (0, 0); point D = (80, 0)\npoint B near (0, 20)\npoint C near (63, 47)\n"
      "distance(A, B) = 20; distance(B, C) = 70; distance(D, C) = 50\n");
  std::string text;
  for (int sixth = 1; sixth <= 6; ++sixth) {
    const double angle = (90 + (60 * sixth)) * std::atan(1) / 45;
    text = apply(ask(
        "gcs/move",
        Json{{"move",
              {{"point", "B"}, {"to", {45 * std::cos(angle), 45 * std::sin(angle)}}, {"resolution", 0.1}}}}
            .dump()));
    if (sixth == 3) {
      EXPECT_THAT(text, HasSubstr("point B near (0, -20)\npoint C near (43.9, 34.6)\n"));
    }
  }
  EXPECT_THAT(text, HasSubstr("point B near (0, 20)\npoint C near (64.4, 47.5)\n"));
}

TEST_F(Sketching, SketchesAFreePointElsewhereDuringAConflict) {
  open(
      "point A = (0, 0)\npoint B near (5, 0)\npoint C near (1, 1)\ny(B) = 0\nx(B) = 5\ndistance(A, B) = 7\n");
  EXPECT_THAT(apply(ask("gcs/move", R"({"move": {"point": "C", "to": [3, 4], "resolution": 0.1}})")),
              HasSubstr("point B near (5, 0)\npoint C near (3, 4)\n"));
}

TEST_F(Sketching, DragsARadiusAndABodyThatHaveNoSketch) {
  open(
      "point O = (0, 0)\ncircle c(O)\nbody b {\n  point p = (0, 0)\n  point q = (10, 0)\n}\ncoincident(b.p, "
      "O)\n");
  EXPECT_THAT(
      apply(ask("gcs/move", R"({"move": {"entity": "c", "from": [1, 0], "to": [3, 4], "resolution": 0.1}})")),
      HasSubstr("circle c(O) near radius 5\n"));
  EXPECT_THAT(apply(ask("gcs/move", R"({"move": {"point": "b.q", "to": [0, 30], "resolution": 0.1}})")),
              HasSubstr("body b near (0, 0) turn 90 {"));
}

}  // namespace
}  // namespace gcs::test
