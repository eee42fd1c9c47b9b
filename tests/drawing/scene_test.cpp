#include "compiler/drawing/scene.h"

#include <gmock/gmock.h>

#include "compiler/drawing/scene_view.h"

namespace gcs {
namespace {

void expect_near(const Vec3& found, const Vec3& wanted) {
  EXPECT_LT(norm(found - wanted), 1e-9) << found.x << ' ' << found.y << ' ' << found.z;
}

drawing::DrawnEntity entity(ShapeKind kind, const Geometry& geometry = {},
                            std::vector<std::uint32_t> parts = {}) {
  drawing::DrawnEntity made = drawing::DrawnEntity::of(kind, geometry);
  made.parts = std::move(parts);
  return made;
}

drawing::DrawnEntity point(const Vec3& at) { return entity(ShapeKind::Point, {.at = at}); }

drawing::DrawnEntity member(std::uint32_t body, drawing::DrawnEntity made) {
  made.body = body;
  return made;
}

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

TEST(Scene, ACylinderRunsBetweenThePointsOfItsAxis) {
  const drawing::Scene scene = drawing::make_scene(
      {point({0, 0, 10}), point({0, 0, 40}), point({500, 0, 0}),
       entity(ShapeKind::Line, {.at = {0, 0, 10}, .axes = axes_about({0, 0, 1})}, {0, 1}),
       entity(ShapeKind::Cylinder, {.at = {0, 0, 10}, .radius = 5, .axes = axes_about({0, 0, 1})}, {3})},
      {});
  expect_near(scene.entities[4].start, {0, 0, 10});
  expect_near(scene.entities[4].end, {0, 0, 40});
  EXPECT_TRUE(scene.entities[3].centre_line);
  EXPECT_GT(scene.entities[3].end.z, 40);
  const drawing::Box front = drawing::box_of(scene, {});
  EXPECT_NEAR(front.low.x, -5, 1e-9);
  EXPECT_NEAR(front.high.x, 500, 1e-9);
}

TEST(Scene, AUniversalJointWhoseFramesAllCoincideHasBearingsForksAndACross) {
  const Vec3 output = normalized(Vec3{3, 1, 0});
  const auto frame = [](const Vec3& axis) { return entity(ShapeKind::Frame, {.axes = axes_about(axis)}); };
  const drawing::DrawnEntity body = entity(ShapeKind::Body);
  const std::vector<PlanJoint> joints{
      {"hinge", {3, 4}}, {"hinge", {5, 6}}, {"hinge", {7, 8}}, {"hinge", {9, 10}}};
  const drawing::Scene scene = drawing::make_scene(
      {body, body, body, frame(kUnturned.x), member(0, frame(kUnturned.x)), member(0, frame(kUnturned.y)),
       member(1, frame(kUnturned.y)), member(1, frame(kUnturned.z)), member(2, frame(kUnturned.z)),
       member(2, frame(output)), frame(output)},
      {}, joints);
  std::vector<drawing::Knuckle> knuckles;
  for (const drawing::DrawnEntity& drawn : scene.entities)
    knuckles.insert(knuckles.end(), drawn.knuckles.begin(), drawn.knuckles.end());
  ASSERT_EQ(knuckles.size(), 6U);
  for (std::size_t i = 0; i < knuckles.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      EXPECT_GT(norm(knuckles[i].start - knuckles[j].start), 4 * knuckles[i].radius);
  }
  EXPECT_LT(knuckles.front().start.x * knuckles.back().start.x, 0);
  using testing::Gt, testing::SizeIs;
  EXPECT_THAT(scene.entities[1].strokes, testing::ElementsAre(SizeIs(2), SizeIs(2)));
  for (const std::size_t shaft : {0, 2})
    EXPECT_THAT(scene.entities[shaft].strokes, testing::ElementsAre(SizeIs(Gt(8)), SizeIs(2)));
}

TEST(Scene, AMembersCylinderRunsBetweenItsBodysFaces) {
  const Vec3 up{0, 0, 1};
  const drawing::Scene scene = drawing::make_scene(
      {entity(ShapeKind::Body), member(0, entity(ShapeKind::Line, {.axes = axes_about(up)})),
       member(0, entity(ShapeKind::Plane, {.at = {3, 0, 25}, .axes = axes_about(up)})),
       member(0, entity(ShapeKind::Plane, {.at = {0, 0, 90}, .axes = axes_about({1, 0, 0})})),
       member(0, entity(ShapeKind::Cylinder, {.radius = 5, .axes = axes_about(up)}, {1}))},
      {});
  expect_near(scene.entities[4].start, {0, 0, 0});
  expect_near(scene.entities[4].end, {0, 0, 25});
}

TEST(Scene, AMembersLineStaysByItsBodyAndAFreeLineCrossesTheFigure) {
  const drawing::Scene scene =
      drawing::make_scene({point({1000, 0, 0}), entity(ShapeKind::Body),
                           member(1, entity(ShapeKind::Line, {.axes = axes_about({1, 0, 0})})),
                           entity(ShapeKind::Line, {.at = {-1e6, 5, 0}, .axes = axes_about({1, 0, 0})})},
                          {});
  EXPECT_LT(norm(scene.entities[2].end - scene.entities[2].start), 100);
  EXPECT_NEAR(scene.entities[3].start.x, 0, 100);
  EXPECT_NEAR(scene.entities[3].end.x, 1000, 100);
}

TEST(Scene, APatchReachesUnderThePointsThatAreLinkedToIt) {
  const std::vector<drawing::Link> links{{0, 3}, {1, 3}};
  const drawing::Scene scene =
      drawing::make_scene({point({0, 0, 30}), point({80, 0, 10}), point({400, 0, 0}),
                           entity(ShapeKind::Plane, {.at = {900, 900, 0}, .axes = axes_about({0, 0, 1})})},
                          links);
  drawing::Box patch;
  for (const Vec3& corner : scene.entities[3].corners) {
    EXPECT_EQ(corner.z, 0);
    patch.include(drawing::Vec2{.x = corner.x, .y = corner.y});
  }
  EXPECT_TRUE(patch.contains({}) && patch.contains({.x = 80}));
  EXPECT_FALSE(patch.contains({.x = 400}));
}

TEST(Scene, AFaceDoesNotReachForASegmentThatDoesNotLieInIt) {
  const Vec3 up{0, 0, 1};
  const Vec3 foot{400, 0, 0};
  const std::vector<drawing::Link> links{{1, 2}};
  const drawing::Scene scene = drawing::make_scene(
      {entity(ShapeKind::Body), member(0, entity(ShapeKind::Plane, {.axes = axes_about(up)})),
       entity(ShapeKind::Segment, {.at = foot, .axes = axes_about(up), .start = foot, .end = foot + up})},
      links);
  for (const Vec3& corner : scene.entities[1].corners) EXPECT_LT(norm(corner), 20);
}

TEST(Scene, OnlyABodyWithNoOutlineIsTiedToItsMembers) {
  const drawing::Scene scene =
      drawing::make_scene({entity(ShapeKind::Body), member(0, point({5, 0, 0})), entity(ShapeKind::Body),
                           member(2, entity(ShapeKind::Segment, {.start = {0, 8, 0}, .end = {4, 8, 0}}))},
                          {});
  ASSERT_EQ(scene.entities[0].corners.size(), 1);
  expect_near(scene.entities[0].corners[0], {5, 0, 0});
  EXPECT_TRUE(scene.entities[2].corners.empty());
  expect_near(scene.entities[2].at, {2, 8, 0});
}

TEST(Outline, OfACylinderFillsItsBoxFromAnyView) {
  const drawing::Scene scene{
      .entities = {entity(ShapeKind::Cylinder,
                          {.radius = 20, .axes = axes_about({0, 0.6, 0.8}), .end = {0, 30, 40}})}};
  for (const drawing::NamedView& view : drawing::kNamedViews) {
    const drawing::Box wanted = drawing::box_of(scene, view.viewpoint);
    const drawing::Box found = drawing::outline_of(scene, drawing::Projection(view.viewpoint)).bounds();
    EXPECT_LT(norm(found.low - wanted.low) + norm(found.high - wanted.high), 0.3) << view.name;
  }
}

}  // namespace
}  // namespace gcs
