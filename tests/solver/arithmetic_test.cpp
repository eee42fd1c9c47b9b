#include "solver/numeric/arithmetic.h"

#include <gtest/gtest.h>

#include <vector>

#include "tests/random.h"

namespace gcs::arithmetic {
namespace {

double result_of(Op op, std::vector<double> slots) {
  slots.resize(kMaxOperands + kMaxResults);
  numeric::execute({op, kMaxOperands, {0, 1, 2, 3, 4, 5, 6}}, slots.data());
  return slots[kMaxOperands];
}

TEST(Angles, RightAnglesAreExact) {
  constexpr std::array kSines = {0.0, 1.0, 0.0, -1.0};
  for (int quarters = -8; quarters <= 8; ++quarters) {
    EXPECT_EQ(result_of(Op::Sin, {90.0 * quarters}), kSines.at((quarters + 8) % 4));
    EXPECT_EQ(result_of(Op::Cos, {90.0 * quarters}), kSines.at((quarters + 9) % 4));
  }
}

TEST(Angles, AreInDegrees) {
  for (int degrees = -400; degrees < 400; degrees += 7) {
    EXPECT_NEAR(result_of(Op::Sin, {1.0 * degrees}), std::sin(degrees * numeric::kRadiansPerDegree), 2e-15);
    EXPECT_NEAR(result_of(Op::Cos, {1.0 * degrees}), std::cos(degrees * numeric::kRadiansPerDegree), 2e-15);
  }
  EXPECT_DOUBLE_EQ(result_of(Op::Asin, {0.5}), 30);
  EXPECT_DOUBLE_EQ(result_of(Op::Acos, {0.5}), 60);
  EXPECT_EQ(result_of(Op::Atan2, {2, 0}), 90);
}

TEST(Angles, AHalfTurnIsPositive) { EXPECT_EQ(result_of(Op::Atan2, {-0.0, -1}), 180); }

TEST(Ops, TakeTheirOperandsInOrder) {
  EXPECT_EQ(result_of(Op::Dot, {2, 3, 5, 7}), 31);
  EXPECT_EQ(result_of(Op::Cross, {2, 3, 5, 7}), -1);
  EXPECT_EQ(result_of(Op::Power, {2, 3}), 8);
  EXPECT_EQ(result_of(Op::Select, {1, 2, 3}), 2);
  EXPECT_EQ(result_of(Op::Select, {0, 2, 3}), 3);
}

TEST(Circles, MeetOnTheChosenSideAtAnyScale) {
  test::Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const double scale = std::pow(10, random.between(-9, 9));
    const auto any = [&] { return scale * random.between(-1, 1); };
    const auto [ax, ay, bx, by, x, y] = std::array{any(), any(), any(), any(), any(), any()};
    const double area = ((bx - ax) * (y - ay)) - ((by - ay) * (x - ax));
    if (std::abs(area) < 0.01 * scale * scale) continue;
    const auto found = numeric::intersect<double>({ax, ay, std::hypot(x - ax, y - ay)},
                                                  {bx, by, std::hypot(x - bx, y - by)}, area > 0 ? 1 : -1);
    EXPECT_LT(std::hypot(found.x - x, found.y - y), 1e-12 * scale);
    EXPECT_EQ(found.miss, 0);
  }
}

// The square root of a rounding error would put the point 1e-8 off the line of the centres.
TEST(Circles, ThatTouchMeetOnTheLineOfTheirCentres) {
  for (int tenths = 1; tenths < 100; ++tenths) {
    const double radius = tenths / 10.0;
    for (const double apart : {radius + 0.7, radius - 0.7}) {
      if (std::abs(apart) < 0.5 || radius < 0.5) continue;
      const auto found = numeric::intersect<double>({0, 0, radius}, {apart, 0, 0.7}, 1);
      EXPECT_EQ(found.y, 0) << radius << ' ' << apart;
      EXPECT_NEAR(found.x, radius, 1e-13);
      EXPECT_NEAR(found.miss, 0, 1e-14);
    }
  }
}

TEST(Circles, MissByTheGapBetweenThem) {
  EXPECT_DOUBLE_EQ(numeric::intersect<double>({0, 0, 1}, {3, 4, 2}, 1).miss, 2);
  EXPECT_DOUBLE_EQ(numeric::intersect<double>({0, 0, 9}, {3, 4, 1}, 1).miss, 3);
  EXPECT_DOUBLE_EQ(numeric::intersect<double>({0, 0, 1}, {3, 4, 9}, -1).miss, 3);
}

TEST(Circles, WithOneCentreHaveNoFiniteMiss) {
  EXPECT_FALSE(std::isfinite(numeric::intersect<double>({1, 1, 2}, {1, 1, 2}, 1).miss));
  EXPECT_FALSE(std::isfinite(numeric::intersect<double>({1, 1, 2}, {1, 1, 3}, 1).miss));
}

TEST(Quadratic, TheSideIsTheSignOfTheSlope) {
  // (t - 1) (t - 5), and its negative.
  EXPECT_EQ(numeric::solve_quadratic<double>(1, -3, 5, 1, 1).value, 5);
  EXPECT_EQ(numeric::solve_quadratic<double>(1, -3, 5, 1, -1).value, 1);
  EXPECT_EQ(numeric::solve_quadratic<double>(-1, 3, -5, 1, 1).value, 1);
  EXPECT_EQ(numeric::solve_quadratic<double>(-1, 3, -5, 1, -1).value, 5);
  EXPECT_EQ(numeric::solve_quadratic<double>(1, -3, 5, 1, 1).miss, 0);
}

TEST(Quadratic, ASmallRootKeepsItsDigits) {
  EXPECT_DOUBLE_EQ(numeric::solve_quadratic<double>(1, 1e9, 1, 1, 1).value, -5e-10);
  EXPECT_DOUBLE_EQ(numeric::solve_quadratic<double>(1, 1e9, 1, 1, -1).value, -2e9);
}

TEST(Quadratic, WithoutItsSquareTermIsLinear) {
  EXPECT_EQ(numeric::solve_quadratic<double>(0, 1, -6, 1, 1).value, 3);
}

TEST(Quadratic, ADoubleRootIsTheVertexOnEitherSide) {
  for (int tenths = 1; tenths < 100; ++tenths) {
    const double root = tenths / 10.0;
    for (const double side : {1, -1}) {
      const auto found = numeric::solve_quadratic<double>(0.3, -0.3 * root, 0.3 * root * root, 1, side);
      EXPECT_DOUBLE_EQ(found.value, root);
      EXPECT_NEAR(found.miss, 0, 1e-14);
    }
  }
}

TEST(Quadratic, ALineMissesACircleByTheGapBetweenThem) {
  // The point (2 t - 6, 5), and the circle of radius 3 about the origin.
  const auto found = numeric::solve_quadratic<double>(4, -12, 36 + 25 - 9, 3, 1);
  EXPECT_DOUBLE_EQ(found.value, 3);
  EXPECT_DOUBLE_EQ(found.miss, 2);
}

}  // namespace
}  // namespace gcs::arithmetic
