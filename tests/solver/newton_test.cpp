#include "solver/numeric/newton.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/random.h"
#include "tests/solver/plans.h"

namespace gcs::test {
namespace {

/// One free point, at given distances from fixed ones.
struct Tethered : Workbench {
  Tethered(double start_x, double start_y) : point(free_point(start_x, start_y)) {}

  void tether(double to_x, double to_y, double length) {
    require_distance(point, fixed_point(to_x, to_y), number(length));
  }
  numeric::Newton::Outcome solve(double size = 10) {
    return numeric::Newton(system).solve(slots.data(), size, 100);
  }
  int orientation() { return numeric::Newton(system).orientation(slots.data()); }
  double distance_from(double x, double y) const {
    return std::hypot(slots[point[0]] - x, slots[point[1]] - y);
  }

  PointSlots point;
};

Tethered between_two(double y, double length, double scale = 1) {
  Tethered bench(4.2 * scale, y * scale);
  bench.tether(0, 0, length * scale);
  bench.tether(8 * scale, 0, length * scale);
  return bench;
}

TEST(Newton, ASquareSystemGoesToTheNearerRootAtAnyScale) {
  for (const double scale : {1e-9, 1.0, 1e9}) {
    for (const double side : {1, -1}) {
      Tethered bench = between_two(2.8 * side, 5, scale);
      const numeric::Newton::Outcome outcome = bench.solve(10 * scale);
      EXPECT_TRUE(outcome.converged);
      EXPECT_FALSE(outcome.damped);
      EXPECT_LT(outcome.contraction, 0.1);
      EXPECT_GE(outcome.moved, 0.2 * scale);
      EXPECT_LT(bench.distance_from(4 * scale, 3 * side * scale), 1e-12 * scale);
    }
  }
}

TEST(Newton, TheOrientationTellsRootsApartAndIsZeroBetweenThem) {
  EXPECT_EQ(between_two(3, 5).orientation(), 1);
  EXPECT_EQ(between_two(-3, 5).orientation(), -1);
  EXPECT_EQ(between_two(0, 5).orientation(), 0);
}

TEST(Newton, ReachesADoubleRoot) {
  Tethered bench = between_two(1, 4);
  EXPECT_TRUE(bench.solve().converged);
  EXPECT_LT(bench.distance_from(4, 0), 1e-4);
}

TEST(Newton, WithFreedomLeftTakesTheShortestWay) {
  Tethered bench(6, 8);
  bench.tether(0, 0, 5);
  EXPECT_TRUE(bench.solve().converged);
  EXPECT_LT(bench.distance_from(3, 4), 1e-6);
}

TEST(Newton, SurplusEquationsThatAgreeAreSolved) {
  Tethered bench = between_two(2, 5);
  bench.tether(4, 10, 7);
  EXPECT_TRUE(bench.solve().converged);
  EXPECT_LT(bench.distance_from(4, 3), 1e-12);
}

TEST(Newton, EquationsThatDisagreeShareTheMiss) {
  Tethered bench(6, 8);
  bench.tether(0, 0, 5);
  bench.tether(0, 0, 7);
  const numeric::Newton::Outcome outcome = bench.solve();
  EXPECT_FALSE(outcome.converged);
  EXPECT_NEAR(outcome.miss, 1, 1e-9);
}

TEST(Newton, WithoutARealRootStopsNearTheLeastMiss) {
  const numeric::Newton::Outcome outcome = between_two(2, 3).solve();
  EXPECT_FALSE(outcome.converged);
  EXPECT_NEAR(outcome.miss, 1, 0.01);
}

TEST(Newton, AResidualThatIsNotANumberMovesNothing) {
  Tethered bench = between_two(2, NAN);
  EXPECT_FALSE(bench.solve().converged);
  EXPECT_EQ(bench.distance_from(4.2, 2), 0);
}

TEST(Newton, SolvesASystemTooLargeToBeDense) {
  constexpr int kPoints = 200;
  Random random(1);
  Workbench bench;
  std::vector<PointSlots> points = {bench.fixed_point(0, 0), bench.fixed_point(3, 4)};
  for (int i = 2; i < kPoints; ++i) {
    const double x = (3 * i) + random.between(-0.2, 0.2);
    points.push_back(bench.free_point(x, (4 * (i % 2)) + random.between(-0.2, 0.2)));
    bench.require_distance(points[i], points[i - 1], bench.number(5));
    bench.require_distance(points[i], points[i - 2], bench.number(6));
  }
  ASSERT_TRUE(numeric::Newton(bench.system).solve(bench.slots.data(), 3 * kPoints, 50).converged);
  EXPECT_NEAR(bench.slots[points.back()[0]], 3 * (kPoints - 1), 1e-8 * 3 * kPoints);
  EXPECT_NEAR(bench.slots[points.back()[1]], 4, 1e-8 * 3 * kPoints);
}

TEST(Newton, TheFreePartOfAMotionIsAlongTheLocus) {
  Tethered bench(3, 4);
  bench.tether(0, 0, 5);
  std::array motion{25.0, 0.0};
  numeric::Newton(bench.system).keep_free_part(bench.slots.data(), motion);
  EXPECT_NEAR(motion[0], 16, 1e-4);
  EXPECT_NEAR(motion[1], -12, 1e-4);
}

}  // namespace
}  // namespace gcs::test
