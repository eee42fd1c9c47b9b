#include "compiler/model/geometry.h"

#include <gtest/gtest.h>

#include "solver/numeric/closed_forms.h"

namespace gcs {
namespace {

void expect_near(const Vec3& found, const Vec3& wanted) { EXPECT_LT(norm(found - wanted), 1e-9); }

TEST(Turn, IsFoundAgainFromItsRotation) {
  for (const Vec3& axis : {Vec3{0, 0, 1}, Vec3{1, 2, 3}, Vec3{-3, 1, 0}}) {
    for (const double degrees : {0.001, 30.0, 90.0, 150.0, 179.999}) {
      const Turn turn = turn_of(
          rotation_of(numeric::sine(degrees / 2, 1), numeric::sine(degrees / 2, 0) * normalized(axis)));
      EXPECT_NEAR(turn.degrees, degrees, 1e-9);
      expect_near(turn.about, normalized(axis));
    }
  }
}

TEST(Turn, HasAnAxisWithNoTurnAndWithAHalfTurn) {
  EXPECT_EQ(turn_of(kUnturned).degrees, 0);
  expect_near(turn_of(kUnturned).about, {0, 0, 1});
  const Turn half = turn_of(rotation_of(0.0, Vec3{0, -4, 3}));
  EXPECT_NEAR(half.degrees, 180, 1e-9);
  expect_near(half.about, {0, 0.8, -0.6});
}

}  // namespace
}  // namespace gcs
