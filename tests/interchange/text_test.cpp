#include "compiler/interchange/text.h"

#include <gtest/gtest.h>

#include <limits>

namespace gcs {
namespace {

TEST(Decimal, DropsZerosThatSayNothing) {
  EXPECT_EQ(decimal(100, 2), "100");
  EXPECT_EQ(decimal(100, 0), "100");
  EXPECT_EQ(decimal(2.499, 2), "2.5");
  EXPECT_EQ(decimal(-0.001, 2), "0");
}

TEST(Rounded, HidesNoiseBelowTheScale) {
  EXPECT_EQ(rounded(76.157731058, 80, 5), "76.158");
  EXPECT_EQ(rounded(-3e-15, 80, 5), "0");
  EXPECT_EQ(rounded(1234567.8, 1, 5), "1234568");
  EXPECT_EQ(rounded(0.000012345678, 0, 5), "0.000012346");
}

TEST(Rounded, UsesAnExponentAtTheExtremes) {
  EXPECT_EQ(rounded(1.5e300, 0, 5), "1.5e+300");
  EXPECT_EQ(rounded(2e-40, 0, 5), "2e-40");
  EXPECT_EQ(rounded(std::numeric_limits<double>::infinity(), 1, 5), "inf");
}

TEST(DisplayWidth, CountsColumns) {
  EXPECT_EQ(display_width("Ärm"), 3U);
  EXPECT_EQ(display_width("点A"), 3U);
}

}  // namespace
}  // namespace gcs
