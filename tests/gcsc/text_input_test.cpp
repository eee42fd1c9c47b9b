// Text as editors save it, and text beyond the limits.
#include <gmock/gmock.h>

#include <algorithm>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::HasSubstr;

std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += text;
  return all;
}

TEST(TextInput, AnAccentIsOneNameComposedOrNot) {
  const std::array<std::string, 2> forms = {"h\u00F6he", "ho\u0308he"};
  const auto solved = [&](unsigned mix) {
    const auto form = [&](unsigned bit) { return forms.at((mix >> bit) & 1U); };
    return gcsc(
        {"solve", "-", "--set", form(0) + "=7"},
        "param " + form(1) + " = 3\npoint A = (0, " + form(2) + ")\nmeasure " + form(1) + "2 = y(A)\n");
  };
  EXPECT_THAT(solved(0).out, HasSubstr(forms[0] + "2"));
  for (unsigned mix = 1; mix < 8; ++mix) EXPECT_EQ(solved(mix).out, solved(0).out) << mix;
  EXPECT_THAT(gcsc({"check", "-"}, "point " + forms[0] + ", " + forms[1]).err, HasSubstr("already"));
  EXPECT_EQ(gcsc({"fmt", "-"}, "point  " + forms[1] + '\n').out, "point " + forms[1] + '\n');
}

TEST(TextInput, AFloodOfErrorsIsCutShort) {
  for (const char* line : {"@\n", "fix(nothing)\n"}) {
    const Outcome outcome = gcsc({"check", "-"}, repeated(line, 20000));
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("<stdin>:101:"));
    EXPECT_THAT(outcome.err, HasSubstr("more than 100 errors; those from here on are not shown"));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 3 * 101);
  }
}

TEST(TextInput, TooManyStatementsOrNamesAreRefused) {
  EXPECT_THAT(gcsc({"check", "-"}, repeated("fix(a)\n", 2000001)).err,
              HasSubstr("more than 2000000 statements"));
  std::string names;
  for (int i = 0; i <= 1000000; ++i) names.append("point P").append(std::to_string(i)).append("\n");
  EXPECT_THAT(gcsc({"check", "-"}, names).err, HasSubstr("more than 1000000 names"));
}

}  // namespace
}  // namespace gcs::test
