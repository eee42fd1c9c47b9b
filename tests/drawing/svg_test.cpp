#include "compiler/drawing/svg.h"

#include <gmock/gmock.h>

namespace gcs {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

TEST(Svg, FitsThePageAndTurnsYDownward) {
  const std::string svg =
      drawing::to_svg({.lines = {{.from = {.x = -50, .y = 10}, .to = {.x = 50, .y = 50}}}}, "");
  EXPECT_THAT(svg, AllOf(HasSubstr(R"(viewBox="0 0 132 72")"), HasSubstr("M16 56L116 16")));
}

TEST(Svg, AnArcIsATrueArcAndRunsCounterClockwise) {
  EXPECT_THAT(drawing::to_svg({.arcs = {{.radius = 10, .sweep = drawing::kQuarterTurn}}}, ""),
              HasSubstr("M26 26A10 10 0 0 0 16 16"));
  EXPECT_THAT(drawing::to_svg({.arcs = {{.radius = 10, .sweep = 3 * drawing::kQuarterTurn}}}, ""),
              ContainsRegex("M36 26(A10 10 0 0 0 [0-9. ]+){2}A10 10 0 0 0 26 36\""));
  EXPECT_THAT(drawing::to_svg({.arcs = {{.radius = 10}}}, ""),
              HasSubstr(R"(<circle cx="26" cy="26" r="10"/>)"));
}

TEST(Svg, OnlyConstructionIsDashed) {
  EXPECT_THAT(drawing::to_svg({.lines = {{.pen = drawing::Pen::Construction}}}, ""),
              HasSubstr("stroke-dasharray"));
  EXPECT_THAT(drawing::to_svg({.lines = {{.pen = drawing::Pen::Outline}}}, ""),
              Not(HasSubstr("stroke-dasharray")));
}

TEST(Svg, TextIsEscaped) {
  const std::string svg = drawing::to_svg(
      {.labels = {drawing::Label::of(drawing::LabelKind::Name, "<b>Ä&\x01\xFF\xE2")}}, "</title>");
  EXPECT_THAT(svg, HasSubstr(">&lt;b&gt;Ä&amp;\uFFFD\uFFFD\uFFFD</text>"));
  EXPECT_THAT(svg, HasSubstr("<title>&lt;/title&gt;</title>"));
}

TEST(Svg, AnEmptyDrawingIsABlankPage) {
  EXPECT_THAT(drawing::to_svg({}, ""), HasSubstr(R"(viewBox="0 0 32 32")"));
}

}  // namespace
}  // namespace gcs
