#include <gtest/gtest.h>

#include <cmath>

#include "compiler/analysis/fixes.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

TEST(ExactNumber, DropsRounding) {
  EXPECT_EQ(exact_number(0.1 + 0.2, 1e-12), "0.3");
  EXPECT_EQ(exact_number(-49.99999999999997, 1e-10), "-50");
  EXPECT_EQ(exact_number(-1e-14, 1e-12), "0");
}

TEST(ExactNumber, KeepsTheDigitsThatMatter) {
  EXPECT_EQ(exact_number(1.0 / 3, 1e-6), "0.333333");
  EXPECT_EQ(exact_number(50.000001, 1e-10), "50.000001");
}

TEST(ExactNumber, WritesRoundNumbersWithoutAnExponent) {
  EXPECT_EQ(exact_number(4e6, 1e-5), "4000000");
  EXPECT_EQ(exact_number(999.9999999999999, 1e-9), "1000");
}

TEST(ExactNumber, ReadsBackWithinTheToleranceAtAnyScale) {
  Random random(1);
  for (int power = -30; power <= 30; ++power) {
    const double value = random.between(-1, 1) * std::pow(10, power);
    const double tolerance = 1e-11 * std::abs(value);
    EXPECT_NEAR(std::stod(exact_number(value, tolerance)), value, tolerance);
    EXPECT_EQ(std::stod(exact_number(value, 0)), value);
  }
}

}  // namespace
}  // namespace gcs::test
