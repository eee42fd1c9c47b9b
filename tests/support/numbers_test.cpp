#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

TEST(TextWithin, DropsRounding) {
  EXPECT_EQ(text_within(0.1 + 0.2, 1e-12), "0.3");
  EXPECT_EQ(text_within(-49.99999999999997, 1e-10), "-50");
  EXPECT_EQ(text_within(-1e-14, 1e-12), "0");
}

TEST(TextWithin, KeepsTheDigitsThatMatter) {
  EXPECT_EQ(text_within(1.0 / 3, 1e-6), "0.333333");
  EXPECT_EQ(text_within(50.000001, 1e-10), "50.000001");
}

TEST(TextWithin, WritesRoundNumbersWithoutAnExponent) {
  EXPECT_EQ(text_within(4e6, 1e-5), "4000000");
  EXPECT_EQ(text_within(999.9999999999999, 1e-9), "1000");
}

TEST(TextWithin, ReadsBackWithinTheToleranceAtAnyScale) {
  Random random(1);
  for (int power = -30; power <= 30; ++power) {
    const double value = random.between(-1, 1) * std::pow(10, power);
    const double tolerance = 1e-11 * std::abs(value);
    EXPECT_NEAR(std::stod(text_within(value, tolerance)), value, tolerance);
    EXPECT_EQ(std::stod(text_within(value, 0)), value);
  }
}

TEST(DecimalText, DropsZerosThatSayNothing) {
  EXPECT_EQ(decimal_text(100, 2), "100");
  EXPECT_EQ(decimal_text(100, 0), "100");
  EXPECT_EQ(decimal_text(2.499, 2), "2.5");
  EXPECT_EQ(decimal_text(-0.001, 2), "0");
}

TEST(TextAtScale, HidesNoiseBelowTheScale) {
  EXPECT_EQ(text_at_scale(76.157731058, 80, 5), "76.158");
  EXPECT_EQ(text_at_scale(-3e-15, 80, 5), "0");
  EXPECT_EQ(text_at_scale(1234567.8, 1, 5), "1234568");
  EXPECT_EQ(text_at_scale(0.000012345678, 0, 5), "0.000012346");
}

TEST(TextAtScale, UsesAnExponentAtTheExtremes) {
  EXPECT_EQ(text_at_scale(1.5e300, 0, 5), "1.5e+300");
  EXPECT_EQ(text_at_scale(2e-40, 0, 5), "2e-40");
  EXPECT_EQ(text_at_scale(std::numeric_limits<double>::infinity(), 1, 5), "inf");
}

TEST(DisplayWidth, CountsColumns) {
  EXPECT_EQ(display_width("Ärm"), 3U);
  EXPECT_EQ(display_width("点A"), 3U);
}

TEST(ReadNumber, TakesOneWholeFiniteNumber) {
  EXPECT_EQ(read_number("-1.5e3"), -1500);
  EXPECT_EQ(read_number("0.1"), 0.1);
  for (const char* text : {"", "1.5 mm", "1e999", "nan", "inf", "1,5"})
    EXPECT_FALSE(read_number(text)) << text;
}

}  // namespace
}  // namespace gcs::test
