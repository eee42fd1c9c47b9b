#include "solver/run/path.h"

#include <gtest/gtest.h>

namespace gcs {
namespace {

TEST(Path, EndsExactlyAtItsEnd) {
  run::Path path(0.1, 0.7, 1e-3, 1e-9);
  int moves = 0;
  for (; path.goes_on(); ++moves) EXPECT_TRUE(path.take(0.01));
  EXPECT_EQ(path.reached(), 0.7);
  EXPECT_LT(moves, 10);
}

TEST(Path, StopsJustBeforeWhatCannotBePassed) {
  run::Path path(0, 1, 1, 1e-9);
  while (path.goes_on()) path.take(path.next() < 0.3 ? 0.1 : 4);
  EXPECT_FALSE(path.has_ended());
  EXPECT_LT(path.reached(), 0.3);
  EXPECT_GT(path.reached(), 0.3 - 1e-7);
}

TEST(Path, NoMoveTurnsByMoreThanAnEighth) {
  constexpr double kDegrees = 720;
  run::Path path(0, 1, 1, 1e-9);
  while (path.goes_on()) {
    const double turn = kDegrees * (path.next() - path.reached());
    if (path.limit_turn(turn)) continue;
    EXPECT_LE(turn, 45);
    path.take(0);
  }
  EXPECT_TRUE(path.has_ended());
}

}  // namespace
}  // namespace gcs
