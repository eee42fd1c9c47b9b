#include <gtest/gtest.h>

#include <numbers>
#include <optional>
#include <string>

#include "compiler/semantics/setting.h"
#include "tests/semantics/checked.h"

namespace gcs {
namespace {

constexpr Dimension kNumber{};
constexpr Dimension kLength{.length = 1};
constexpr Dimension kAngle{.angle = 1};

Expr definition(const std::string& expression, const std::string& unit = "mm") {
  const Checked checked("unit " + unit + "\nparam p = " + expression);
  return checked.model.exprs[checked.param("p").definition];
}

TEST(Values, FollowArithmetic) {
  EXPECT_EQ(definition("-2^2").value, -4);
  EXPECT_EQ(definition("2^3^2").value, 512);
  EXPECT_EQ(definition("10 - 4 - 3 * 2^-1").value, 4.5);
  EXPECT_EQ(definition("\u2212.5\u00A0+ +1.").value, 0.5);
  EXPECT_EQ(definition("min(4, abs(-2), 3) + max(1, sqrt(9))").value, 5);
  EXPECT_EQ(definition("pi").value, std::numbers::pi);
}

TEST(Values, HaveAnglesInDegrees) {
  EXPECT_DOUBLE_EQ(definition("sin(30)").value, 0.5);
  EXPECT_DOUBLE_EQ(definition("cos(-240°)").value, -0.5);
  EXPECT_DOUBLE_EQ(definition("tan(pi / 4 * 1 rad)").value, 1);
  EXPECT_EQ(definition("cos(90) + sin(-540)").value, 0);
  EXPECT_DOUBLE_EQ(definition("asin(0.5) + acos(0.5) + atan(1)").value, 135);
  EXPECT_DOUBLE_EQ(definition("atan2(1 in, -25.4 mm)").value, 135);
}

TEST(Values, HaveLengthsInTheFilesUnit) {
  EXPECT_DOUBLE_EQ(definition("1 ft + 1in + 1 m + 1 cm + 500 um + 1").value, 1341.7);
  EXPECT_DOUBLE_EQ(definition("50.8mm + 1", "in").value, 3);
  EXPECT_EQ(definition("0.1 in", "in").value, 0.1);
}

TEST(Values, HaveDimensions) {
  EXPECT_EQ(definition("2 * sqrt(3) + atan(1)").dimension, std::nullopt);
  EXPECT_EQ(definition("10 * cos(30 deg)").dimension, std::nullopt);
  EXPECT_EQ(definition("1 + 2 * 3 mm").dimension, kLength);
  EXPECT_EQ(definition("sqrt((3 mm)^2 + 16)").dimension, kLength);
  EXPECT_EQ(definition("(8 mm * 1 mm * 1 mm)^(1/3)").dimension, kLength);
  EXPECT_EQ(definition("3 mm / 1 in").dimension, kNumber);
  EXPECT_EQ(definition("acos(3 mm / 1 in)").dimension, kAngle);
  EXPECT_EQ(definition("1 deg / (2 mm)").dimension, (Dimension{.length = -1, .angle = 1}));
}

TEST(Params, MayBeUsedFirstAndStayInTheOrderOfTheFile) {
  const Checked checked("param half = whole / 2\nparam whole = 8 mm");
  const Param& half = checked.model.params[ParamId(0)];
  EXPECT_EQ(half.name, "half");
  EXPECT_EQ(checked.model.exprs[half.definition].value, 4);
  EXPECT_EQ(checked.model.exprs[checked.model.exprs[half.definition].left].param, ParamId(1));
  EXPECT_FALSE(half.bare);
  EXPECT_FALSE(half.used);
  EXPECT_TRUE(checked.param("whole").used);
}

TEST(Params, MayFormAVeryLongChainOrSum) {
  constexpr int kCount = 50'000;
  std::string chain;
  std::string sum = "param sum = 0";
  for (int i = 0; i < kCount; ++i) {
    chain += "param p" + std::to_string(i) + " = p" + std::to_string(i + 1) + " + 1\n";
    sum += " + 1";
  }
  const std::string last = "\nparam p" + std::to_string(kCount);
  const Checked checked(chain + sum + last + " = sum");
  EXPECT_EQ(checked.model.exprs[checked.param("p0").definition].value, 2 * kCount);
  EXPECT_EQ(Checked(chain + last + " = p0").diagnostics.size(), 1U);
}

std::optional<Dimension> dimension_from(const std::string& uses) {
  const Checked checked("param p = 1\nparam q = 2\npoint A, B\nsegment s(A, B)\n" + uses);
  EXPECT_EQ(checked.messages(), "");
  return checked.param("p").dimension;
}

TEST(BareParams, TakeTheDimensionThatFitsAllTheirUses) {
  EXPECT_EQ(dimension_from("length(s) = 2 * p + 1"), kLength);
  EXPECT_EQ(dimension_from("p / 2 = direction(s)"), kAngle);
  EXPECT_EQ(dimension_from("point P = (q * cos(p), 0)"), kAngle);
  EXPECT_EQ(dimension_from("point P = (p * cos(q), 0)"), kLength);
  EXPECT_EQ(dimension_from("param half = p / 2\ncircle c(A) = radius half"), kLength);
  EXPECT_EQ(dimension_from("length(s) = sqrt(p * p + q^2)\ndx(A, B) = p"), kLength);
  EXPECT_EQ(dimension_from("length(s) = sqrt(p * q)\ndx(A, B) = p"), kLength);
  EXPECT_EQ(dimension_from("length(s) = p * 3 mm"), kNumber);
  EXPECT_EQ(dimension_from("length(s) = p\ndirection(s) = p"), std::nullopt);
}

/// The value, or the message.
std::string setting(std::string_view text, bool bare, std::optional<Dimension> dimension) {
  llvm::Expected<double> value = semantics::evaluate_setting(text, "cm", bare, dimension);
  return value ? std::to_string(*value) : llvm::toString(value.takeError());
}

TEST(Settings, AreValuesOfTheLanguage) {
  EXPECT_EQ(setting("3in", false, kLength), "7.620000");
  EXPECT_EQ(setting("-2 * (1 + 2)", false, kLength), "-6.000000");
  EXPECT_EQ(setting("pi * 1 rad", true, kAngle), "180.000000");
  EXPECT_EQ(setting("4", true, std::nullopt), "4.000000");
}

TEST(Settings, SayWhatIsWrong) {
  EXPECT_EQ(setting("3 deg", false, kLength), "this is an angle, but the param is a length");
  EXPECT_EQ(setting("3 mm", true, kAngle), "this is a length, but the param is used as an angle");
  EXPECT_EQ(setting("3 mm", true, std::nullopt),
            "this is a length, but the param's uses agree on no unit; give a number without one");
  EXPECT_EQ(setting("", true, kLength), "expected a value");
  EXPECT_EQ(setting("1; 2", true, kLength), "';' cannot follow '1'");
  EXPECT_EQ(setting("2,5", true, kLength), "numbers are written with a decimal point, not a decimal comma");
  EXPECT_EQ(setting("nan", true, kLength), "'nan' is not a number, and a setting cannot use names");
  EXPECT_EQ(setting("1/0", true, kLength), "this divides by zero");
}

}  // namespace
}  // namespace gcs
