#include "compiler/drawing/scene.h"

#include <gmock/gmock.h>

#include "compiler/drawing/scene_outline.h"

namespace gcs {
namespace {

void expect_near(const Vec3& found, const Vec3& wanted) {
  EXPECT_LT(norm(found - wanted), 1e-9) << found.x << ' ' << found.y << ' ' << found.z;
}

drawing::Solid point(const Vec3& at) { return {.at = at}; }

TEST(Projection, NamedViewsShowTheAxesAsADrawingDoes) {
  const auto seen = [](std::string_view name) {
    const drawing::Vec2 at = drawing::Projection(
        std::ranges::find(drawing::kNamedViews, name, &drawing::NamedView::name)->viewpoint)({1, 2, 3});
    return Vec3{at.x, at.y, 0};
  };
  expect_near(seen("front"), {1, 3});
  expect_near(seen("back"), {-1, 3});
  expect_near(seen("right"), {2, 3});
  expect_near(seen("left"), {-2, 3});
  expect_near(seen("top"), {1, 2});
  expect_near(seen("bottom"), {1, -2});
  expect_near(drawing::Projection(drawing::kIsometric).toward_viewer(), drawing::unit(Vec3{1, -1, 1}));
}

TEST(SpaceScene, ACylinderRunsBetweenThePointsOfItsAxis) {
  const drawing::SpaceScene scene = drawing::make_scene(
      {point({0, 0, 10}),
       point({0, 0, 40}),
       point({500, 0, 0}),
       {.kind = ShapeKind::Line, .parts = {0, 1}, .at = {0, 0, 10}, .direction = {0, 0, 1}},
       {.kind = ShapeKind::Cylinder, .parts = {3}, .at = {0, 0, 10}, .direction = {0, 0, 1}, .radius = 5}},
      {});
  expect_near(scene.solids[4].start, {0, 0, 10});
  expect_near(scene.solids[4].end, {0, 0, 40});
  EXPECT_TRUE(scene.solids[3].centre_line);
  EXPECT_GT(scene.solids[3].end.z, 40);
  const drawing::Box front = drawing::box_of(scene, {});
  EXPECT_NEAR(front.low.x, -5, 1e-9);
  EXPECT_NEAR(front.high.x, 500, 1e-9);
}

TEST(SpaceScene, AMembersCylinderRunsBetweenItsBodysFaces) {
  const Vec3 up{0, 0, 1};
  const drawing::SpaceScene scene = drawing::make_scene(
      {{.kind = ShapeKind::Body},
       {.kind = ShapeKind::Line, .body = 0, .direction = up},
       {.kind = ShapeKind::Plane, .body = 0, .at = {3, 0, 25}, .direction = up},
       {.kind = ShapeKind::Plane, .body = 0, .at = {0, 0, 90}, .direction = {1, 0, 0}},
       {.kind = ShapeKind::Cylinder, .body = 0, .parts = {1}, .direction = up, .radius = 5}},
      {});
  expect_near(scene.solids[4].start, {0, 0, 0});
  expect_near(scene.solids[4].end, {0, 0, 25});
}

TEST(SpaceScene, AMembersLineStaysByItsBodyAndAFreeLineCrossesTheFigure) {
  const drawing::SpaceScene scene =
      drawing::make_scene({point({1000, 0, 0}),
                           {.kind = ShapeKind::Body},
                           {.kind = ShapeKind::Line, .body = 1, .direction = {1, 0, 0}},
                           {.kind = ShapeKind::Line, .at = {-1e6, 5, 0}, .direction = {1, 0, 0}}},
                          {});
  EXPECT_LT(norm(scene.solids[2].end - scene.solids[2].start), 100);
  EXPECT_NEAR(scene.solids[3].start.x, 0, 100);
  EXPECT_NEAR(scene.solids[3].end.x, 1000, 100);
}

TEST(SpaceScene, APatchReachesUnderThePointsThatAreLinkedToIt) {
  const std::vector<drawing::Link> links{{0, 3}, {1, 3}};
  const drawing::SpaceScene scene =
      drawing::make_scene({point({0, 0, 30}),
                           point({80, 0, 10}),
                           point({400, 0, 0}),
                           {.kind = ShapeKind::Plane, .at = {900, 900, 0}, .direction = {0, 0, 1}}},
                          links);
  drawing::Box patch;
  for (const Vec3& corner : scene.solids[3].corners) {
    EXPECT_EQ(corner.z, 0);
    patch.include(drawing::Vec2{.x = corner.x, .y = corner.y});
  }
  EXPECT_TRUE(patch.contains({}) && patch.contains({.x = 80}));
  EXPECT_FALSE(patch.contains({.x = 400}));
}

TEST(SpaceScene, AFaceDoesNotReachForASegmentThatDoesNotLieInIt) {
  const Vec3 up{0, 0, 1};
  const Vec3 foot{400, 0, 0};
  const std::vector<drawing::Link> links{{1, 2}};
  const drawing::SpaceScene scene = drawing::make_scene(
      {{.kind = ShapeKind::Body},
       {.kind = ShapeKind::Plane, .body = 0, .direction = up},
       {.kind = ShapeKind::Segment, .at = foot, .direction = up, .start = foot, .end = foot + up}},
      links);
  for (const Vec3& corner : scene.solids[1].corners) EXPECT_LT(norm(corner), 20);
}

TEST(SpaceScene, OnlyABodyWithNoOutlineIsTiedToItsMembers) {
  const drawing::SpaceScene scene =
      drawing::make_scene({{.kind = ShapeKind::Body},
                           {.body = 0, .at = {5, 0, 0}},
                           {.kind = ShapeKind::Body},
                           {.kind = ShapeKind::Segment, .body = 2, .start = {0, 8, 0}, .end = {4, 8, 0}}},
                          {});
  ASSERT_EQ(scene.solids[0].corners.size(), 1);
  expect_near(scene.solids[0].corners[0], {5, 0, 0});
  EXPECT_TRUE(scene.solids[2].corners.empty());
  expect_near(scene.solids[2].at, {2, 8, 0});
}

TEST(Outline, OfACylinderFillsItsBoxFromAnyView) {
  const drawing::SpaceScene scene{
      .solids = {
          {.kind = ShapeKind::Cylinder, .direction = {0, 0.6, 0.8}, .end = {0, 30, 40}, .radius = 20}}};
  for (const drawing::NamedView& view : drawing::kNamedViews) {
    const drawing::Box wanted = drawing::box_of(scene, view.viewpoint);
    const drawing::Box found = drawing::outline_of(scene, drawing::Projection(view.viewpoint)).bounds();
    EXPECT_LT(norm(found.low - wanted.low) + norm(found.high - wanted.high), 0.3) << view.name;
  }
}

}  // namespace
}  // namespace gcs
