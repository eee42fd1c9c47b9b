#include "compiler/drawing/layout.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "compiler/compiler.h"

namespace gcs {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

drawing::Drawing drawing_of(const std::string& text, drawing::Viewpoint viewpoint = drawing::kIsometric) {
  const Source source("test.gcs", text);
  const compiler::Compilation compilation = compiler::compile(source);
  if (!compilation.plan) {
    ADD_FAILURE() << render(source, compilation.diagnostics.front());
    return {};
  }
  Runner runner(*compilation.plan);
  EXPECT_TRUE(runner.run());
  return drawing::lay_out(*compilation.plan, runner, viewpoint);
}

std::vector<std::string> texts(const drawing::Drawing& drawing, drawing::LabelKind kind) {
  std::vector<std::string> found;
  for (const drawing::Label& label : drawing.labels) {
    if (label.kind == kind) found.push_back(label.text);
  }
  return found;
}

/// Two rectangles are apart if they are so along a side of either.
bool overlap(const drawing::Label& a, const drawing::Label& b) {
  const auto reach = [](const drawing::Label& label, drawing::Vec2 axis) {
    return (label.half_size.x * std::abs(dot(label.along, axis))) +
           (label.half_size.y * std::abs(cross(label.along, axis)));
  };
  return std::ranges::all_of(
      std::array{a.along, drawing::left_of(a.along), b.along, drawing::left_of(b.along)},
      [&](drawing::Vec2 axis) {
        return std::abs(dot(a.center - b.center, axis)) < reach(a, axis) + reach(b, axis);
      });
}

void expect_labels_apart(const drawing::Drawing& drawing) {
  for (std::size_t i = 0; i < drawing.labels.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      EXPECT_FALSE(overlap(drawing.labels[i], drawing.labels[j]))
          << drawing.labels[i].text << " and " << drawing.labels[j].text;
    }
  }
}

/// A and B are 100 apart, and the first two dots.
std::string with_base(const std::string& text) {
  return "point A = (0, 0)\npoint B = (100, 0)\nsegment base(A, B)\n" + text;
}

double pixels_per_unit(const drawing::Drawing& drawing) {
  return norm(drawing.dots.at(1).at - drawing.dots.at(0).at) / 100;
}

void expect_linear(const std::string& text, double length) {
  SCOPED_TRACE(text);
  const drawing::Drawing drawing = drawing_of(with_base(text));
  ASSERT_EQ(drawing.arrows.size(), 2U);
  EXPECT_NEAR(norm(drawing.arrows[1].tip - drawing.arrows[0].tip) / pixels_per_unit(drawing), length, 1e-3);
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Value),
              ElementsAre(std::to_string(static_cast<int>(length))));
}

/// The dimension's arc runs counter-clockwise between the two headings.
void expect_angular(const std::string& text, const std::string& value, double from, double to) {
  SCOPED_TRACE(text);
  const drawing::Drawing drawing = drawing_of(with_base(text));
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Value), ElementsAre(value));
  ASSERT_EQ(drawing.arrows.size(), 2U);
  const drawing::Vec2 vertex = drawing.dots.front().at;
  EXPECT_NEAR(
      norm(drawing::unit(drawing.arrows[0].tip - vertex) - drawing::toward(drawing::to_radians(from))), 0,
      1e-4);
  EXPECT_NEAR(norm(drawing::unit(drawing.arrows[1].tip - vertex) - drawing::toward(drawing::to_radians(to))),
              0, 1e-4);
}

TEST(Layout, ArrowsSpanEachKindOfDistance) {
  expect_linear("point C near (0, 30)\nvertical(A, C)\ndistance(A, C) = 30", 30);
  expect_linear("point C near (0, 30)\nsegment s(A, C)\nvertical(s)\nlength(s) = 30", 30);
  expect_linear("point C near (50, 30)\ndistance(C, base) = 30", 30);
  expect_linear("line l near (0, 20) along (1, 0)\ndistance(l, base) = 20", 20);
  expect_linear("point C near (60, 30)\ndx(B, C) = -40", 40);
  expect_linear("point C near (60, 30)\ndy(B, C) = 30", 30);
  expect_linear("point C near (60, 30)\nx(C) = 60", 60);
  expect_linear("point C near (60, 30)\ndistance(C, y_axis) = 60", 60);
  expect_linear("circle c(B) near radius 30\ndistance(A, c) = 70", 70);
  expect_linear("point C = (50, 40)\ncircle c(C) near radius 10\ndistance(base, c) = 30", 30);
  expect_linear("circle c(A) = radius 10\ncircle d(B) near radius 30\ndistance(c, d) = 60", 60);
  expect_linear("circle c(A) = radius 10\ncircle d(A) near radius 30\ndistance(c, d) = 20", 20);
}

TEST(Layout, AnAngleIsDrawnTheWayRoundThatHasItsValue) {
  const std::string below = "point C near (40, -40)\nsegment arm(A, C)\n";
  expect_angular(below + "angle(base, arm) = 45", "45°", -45, 0);
  expect_angular(below + "angle(B, A, C) = 315", "315°", 0, 315);
  expect_angular(below + "direction(arm) = 315", "45°", -45, 0);
  expect_angular("point C near (-50, 87)\narc a(A, B, C)\nangle(a) = 120", "120°", 0, 120);
}

TEST(Layout, RadiiAndDiametersPointAtTheirCircles) {
  const drawing::Drawing drawing =
      drawing_of(with_base("circle c(A)\ncircle d(A)\nradius(c) = 2.5\ndiameter(d) = 60"));
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Value), UnorderedElementsAre("R2.5", "Ø60"));
  for (const drawing::Arrow& arrow : drawing.arrows) {
    const double radius = norm(arrow.tip - drawing.dots.front().at) / pixels_per_unit(drawing);
    EXPECT_NEAR(radius, radius < 10 ? 2.5 : 30, 1e-3);
  }
}

TEST(Layout, ThePageIsTheSameAtAnyScale) {
  const auto size_with = [](const std::string& k) {
    const drawing::Drawing drawing =
        drawing_of("param k = " + k + "\npoint A = (k, k)\npoint B = (5 * k, 4 * k)");
    return drawing.bounds().size();
  };
  EXPECT_NEAR(norm(size_with("1e-9") - size_with("1")), 0, 1e-3);
  EXPECT_NEAR(norm(size_with("1e9") - size_with("1")), 0, 1e-3);
}

TEST(Layout, AFreeLineIsClippedJustOutsideTheFigure) {
  const drawing::Drawing drawing = drawing_of(with_base("line l = (1e6, 20) along (1, 0)"));
  ASSERT_EQ(drawing.lines.size(), 2U);
  EXPECT_NEAR(norm(drawing.lines[1].to - drawing.lines[1].from) / pixels_per_unit(drawing), 110, 5);
}

TEST(Layout, AFarOriginDoesNotShrinkTheFigure) {
  const drawing::Drawing drawing = drawing_of("point A = (9000, 0)\npoint B near (9010, 5)\nx(B) = 9010");
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Value), ElementsAre("x(B) = 9010"));
  EXPECT_GT(norm(drawing.dots.at(1).at - drawing.dots.at(0).at), 400);
}

TEST(Layout, TheCentreOfAFlatArcIsLeftOut) {
  const auto names_with = [](const std::string& y) {
    return texts(drawing_of(with_base("point O = (50, " + y + ")\narc a(O, A, B)")),
                 drawing::LabelKind::Name);
  };
  EXPECT_THAT(names_with("40"), ElementsAre("A", "B", "O"));
  EXPECT_THAT(names_with("120"), ElementsAre("A", "B"));
}

TEST(Layout, AValueOnANearlyVerticalLineReadsUpward) {
  for (const std::string x : {"-5", "5"}) {
    const drawing::Drawing drawing =
        drawing_of("point A = (0, 0)\npoint B near (" + x + ", 50)\ndistance(A, B) = 50");
    EXPECT_GT(drawing.labels.at(0).along.y, 0.9) << x;
  }
}

TEST(Layout, CoincidentPointsShareOneName) {
  EXPECT_THAT(texts(drawing_of(with_base("point C\ncoincident(C, B)")), drawing::LabelKind::Name),
              ElementsAre("A", "B"));
}

TEST(Layout, FiguresWithoutExtentHaveAPage) {
  EXPECT_THAT(drawing_of("").labels, IsEmpty());
  for (const char* text : {"point A = (3, 4)", "line l = (3, 4) along (1, 2)"}) {
    EXPECT_TRUE(drawing::is_finite(drawing_of(text).bounds().size())) << text;
  }
}

std::string row_of_points(std::size_t count) {
  std::string text = "point far = (1000, 0)\n";
  for (std::size_t i = 1; i < count; ++i) {
    text += "point P" + std::to_string(i) + " = (" + std::to_string(i) + " / 2, 0)\n";
  }
  return text;
}

TEST(Layout, LabelsWithoutRoomAreLeftOutAndCounted) {
  const drawing::Drawing crowded = drawing_of(row_of_points(100));
  expect_labels_apart(crowded);
  const std::size_t left_out = 100 - texts(crowded, drawing::LabelKind::Name).size();
  EXPECT_THAT(texts(crowded, drawing::LabelKind::Caption),
              Contains("No room for " + std::to_string(left_out) + " labels."));
  EXPECT_THAT(texts(drawing_of(row_of_points(drawing::kMaxAnnotations + 1)), drawing::LabelKind::Name),
              IsEmpty());
}

TEST(Layout, TheExamplesShowAllTheirLabelsApart) {
  for (const auto& entry : std::filesystem::directory_iterator(GCS_SOURCE_DIR "/examples")) {
    if (entry.path().extension() != ".gcs") continue;
    SCOPED_TRACE(entry.path().string());
    std::ostringstream text;
    text << std::ifstream(entry.path()).rdbuf();
    const drawing::Drawing drawing = drawing_of(text.str());
    expect_labels_apart(drawing);
    EXPECT_THAT(texts(drawing, drawing::LabelKind::Caption),
                testing::Each(testing::Not(testing::HasSubstr("No room"))));
  }
}

constexpr const char* kPost = R"(space 3d
point A = (0, 0, 0)
point B = (30, 0, 0)
point T near (1, 1, 39)
segment post(A, T)
length(post) = 40
angle(B, A, T) = 90
y(T) = 0
)";

TEST(SpatialLayout, GivesTrueValuesInAForeshortenedView) {
  const drawing::Drawing drawing = drawing_of(kPost);
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Value), UnorderedElementsAre("40", "90°", "y(T) = 0"));
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Name), UnorderedElementsAre("A", "B", "T"));
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Caption), ElementsAre("x", "y", "z", "Unit: mm"));
  expect_labels_apart(drawing);
}

TEST(SpatialLayout, WhatIsSeenFromItsEndBecomesANote) {
  const drawing::Drawing drawing = drawing_of(kPost, {.elevation = 90});
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Value),
              testing::IsSupersetOf({"length(post) = 40", "angle(B, A, T) = 90"}));
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Caption), ElementsAre("x", "y", "Unit: mm"));
}

TEST(SpatialLayout, ADistanceToAPlaneEndsOnIt) {
  const drawing::Drawing drawing = drawing_of(
      "space 3d\nplane h = (0, 0, 0) normal (0, 0, 1)\npoint F = (5, 0, 0)\npoint P near (5, 0, "
      "20)\ndistance(P, h) = 20",
      {});
  ASSERT_EQ(drawing.arrows.size(), 2);
  EXPECT_LT(norm(drawing.arrows[0].tip - drawing.dots.at(1).at), 2 * drawing::kDotRadius);
  EXPECT_LT(norm(drawing.arrows[1].tip - drawing.dots.at(0).at), 2 * drawing::kDotRadius);
}

TEST(SpatialLayout, NamesBodiesAndOnlyTheMembersThatDimensionsReferTo) {
  const drawing::Drawing drawing = drawing_of(R"(space 3d
body arm = (0, 0, 0) {
  point root = (0, 0, 0)
  point tip = (50, 0, 0)
  segment bar(root, tip)
  cylinder tube(bar) = radius 4
}
body hub = (0, 0, 0) {
  line axis = (0, 0, 0) along (0, 1, 0)
}
point P near (50, 0, 30)
distance(arm.tip, P) = 30
)");
  EXPECT_THAT(texts(drawing, drawing::LabelKind::Name), UnorderedElementsAre("arm", "hub", "arm.tip", "P"));
  expect_labels_apart(drawing);
}

TEST(SpatialLayout, DrawsAFigureWithNoExtent) {
  for (const char* text : {"", "point A = (1, 2, 3)", "line l = (0, 0, 0) along (0, 1, 0)", "plane h"}) {
    const drawing::Box page = drawing_of(std::string("space 3d\n") + text, {}).bounds();
    EXPECT_TRUE(page.longer_side() > 0 && page.longer_side() < 1000) << text;
  }
}

}  // namespace
}  // namespace gcs
