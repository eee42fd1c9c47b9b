#include "solver/run/verdict.h"

#include <gtest/gtest.h>

namespace gcs {
namespace {

using enum CheckKind;

TEST(Checks, LengthsAreJudgedAgainstTheFigureAndAnglesAreNot) {
  for (const double size : {1e-6, 1.0, 1e6}) {
    EXPECT_TRUE(run::holds(Agrees, -0.9e-8 * size, size));
    EXPECT_FALSE(run::holds(Agrees, -1.1e-8 * size, size));
    EXPECT_TRUE(run::holds(NotNegative, -1e-12 * size, size));
    EXPECT_FALSE(run::holds(Positive, 1e-12 * size, size));
    EXPECT_TRUE(run::holds(AgreesAngle, 5e-7, size));
    EXPECT_FALSE(run::holds(AgreesAngle, 6e-7, size));
  }
}

TEST(Checks, NoneHoldsForWhatIsNotANumber) {
  for (int kind = 0; kind <= static_cast<int>(Defined); ++kind) {
    EXPECT_FALSE(run::holds(static_cast<CheckKind>(kind), NAN, 1)) << kind;
  }
}

TEST(Checks, EachFailureSaysWhatIsWrongAndByHowMuch) {
  struct Case {
    CheckKind kind;
    double value;
    const char* message;
  };
  const std::vector<Case> cases = {
      {Meets, 1.0 / 3, "X cannot be built: the constraints miss each other by 0.333333 in"},
      {Meets, NAN, "X cannot be built: the constraints do not meet in one place"},
      {Determined, 0, "X cannot be built: the constraints do not meet in one place"},
      {Converges, 2, "X cannot be built: the constraints miss each other by 2 in"},
      {Converges, NAN, "X cannot follow these params without jumping to another solution"},
      {Agrees, -2, "X disagrees with the other constraints by 2 in"},
      {AgreesAngle, -2, "X disagrees with the other constraints by 2 degrees"},
      {NotNegative, -2, "X would be -2 in, and cannot be negative"},
      {Positive, -0.0, "X would be 0 in, and must be positive"},
      {SameSense, -1, "X would turn over"},
      {Defined, HUGE_VAL, "X has no value with these params"},
  };
  for (const auto& [kind, value, message] : cases)
    EXPECT_EQ(run::describe_failure(kind, "X", value, "in"), message);
}

TEST(Extent, IsTheDiagonalOrTheLargestDiameter) {
  run::Extent extent;
  EXPECT_EQ(extent.size(), 1);
  extent.add_point(1, 1);
  extent.add_point(4, 5);
  EXPECT_EQ(extent.size(), 5);
  extent.add_radius(3);
  EXPECT_EQ(extent.size(), 6);
  extent.add_point(NAN, 0);
  EXPECT_TRUE(std::isnan(extent.size()));
}

TEST(Extent, FarFromTheOriginLeavesRoomForRounding) {
  run::Extent extent;
  extent.add_point(-1e9, 0);
  extent.add_point(-1e9, 1);
  EXPECT_DOUBLE_EQ(extent.size(), 1e5);
}

}  // namespace
}  // namespace gcs
