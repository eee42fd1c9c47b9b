// Help, and calls that are wrong.
#include <gmock/gmock.h>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::MatchesRegex;

void expect_wrong_call(const std::vector<std::string>& arguments, const std::string& message) {
  const Outcome outcome = gcsc(arguments, kTriangle);
  EXPECT_EQ(outcome.status, 2) << message;
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr(message));
}

TEST(Call, HelpListsTheCommands) {
  const Outcome outcome = gcsc({"--help"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("  check "), HasSubstr("  compile "), HasSubstr("  solve "),
                                 HasSubstr("  explain ")));
  expect_wrong_call({}, outcome.out);
}

TEST(Call, ACommandsHelpListsItsOptionsAndMethods) {
  const Outcome outcome = gcsc({"compile", "--help"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("usage: gcsc compile FILE [-o PLAN]"), HasSubstr("  sequence ")));
  EXPECT_EQ(gcsc({"help", "compile"}).out, outcome.out);
}

TEST(Call, Version) { EXPECT_THAT(gcsc({"--version"}).out, MatchesRegex("gcsc [0-9]+\\.[0-9]+\\.[0-9]+\n")); }

TEST(Call, MisspeltWordsGetASuggestion) {
  expect_wrong_call({"solv", "-"}, "there is no command 'solv'; did you mean 'solve'?");
  expect_wrong_call({"solve", "-", "--jsn"}, "did you mean '--json'?");
  expect_wrong_call({"explain", "-", "--method", "sequense"}, "did you mean 'sequence'?");
  expect_wrong_call({"solve", "-", "--set", "Width=3"}, "there is no param 'Width'; did you mean 'width'?");
  expect_wrong_call({"solve", "-", "--set", "thickness=3"}, "choose 'width' or 'c'");
}

TEST(Call, OperandsAreCounted) {
  expect_wrong_call({"compile"}, "FILE is missing\nusage: gcsc compile");
  expect_wrong_call({"compile", "-", "other"}, "'other' is one argument too many");
  expect_wrong_call({"solve", "--", "--json"}, "cannot read '--json'");
}

TEST(Call, OptionsNeedTheirValues) {
  expect_wrong_call({"compile", "-", "-o"}, "'-o' needs PLAN after it");
  expect_wrong_call({"compile", "-", "-o", "--method", "auto"}, "'-o' needs PLAN after it");
  expect_wrong_call({"solve", "-", "--json=yes"}, "'--json' takes no value");
  expect_wrong_call({"compile", "-", "--method=auto", "--method=auto"}, "'--method' is given twice");
  expect_wrong_call({"solve", "-", "-o", "out.png"}, "must end in .svg, .dxf or .json");
  expect_wrong_call({"-o", "out.svg", "solve", "-"}, "a command must come before '-o'");
}

TEST(Call, OptionsMustGoTogether) {
  expect_wrong_call({"solve", "-", "--max", "3"}, "'--max' needs '--all'");
  expect_wrong_call({"solve", "-", "--paths", "3"}, "'--paths' needs '--all'");
  expect_wrong_call({"solve", "-", "--all", "--threads=0"}, "'--threads' needs a whole number above 0");
  for (const char* most : {"--max=0", "--max=-1", "--max=2.5", "--max=many"})
    expect_wrong_call({"solve", "-", "--all", most}, "'--max' needs a whole number above 0");
  expect_wrong_call({"solve", "-", "--all", "-o", "out.svg"}, "a drawing shows one solution");
  const Outcome both = gcsc({"explain", "-", "--dot", "--json"}, kTriangle);
  EXPECT_EQ(both.status, 2);
  EXPECT_THAT(both.out, HasSubstr("'--dot' and '--json' cannot go together"));
}

TEST(Call, AViewIsChecked) {
  const Folder folder;
  const auto with_view = [&](const char* view) {
    return std::vector<std::string>{"solve", "-", "-o", folder.path("out.svg"), "--view", view};
  };
  expect_wrong_call(with_view("frnot"), "there is no view 'frnot'; did you mean 'front'?");
  for (const char* view : {"30", "30,", "30,up", "1,2,3", "nan,0", "1e999,0"})
    expect_wrong_call(with_view(view), "'--view' needs an azimuth and an elevation");
  expect_wrong_call(with_view("30,100"), "must be from -90 to 90");
  expect_wrong_call(with_view("top"), "'--view' is for a figure in 'space 3d'");
  expect_wrong_call({"solve", "-", "--view", "top"}, "'--view' needs a drawing");
  EXPECT_THAT(folder.names(), testing::IsEmpty());
}

TEST(Call, AViewHasANameOrTwoAngles) {
  const Folder folder;
  const auto drawn = [&](const char* view) {
    const std::string path = folder.path("out.svg");
    const Outcome outcome = gcsc({"solve", "-", "-o", path, "--view", view},
                                 "space 3d\npoint A = (0, 0, 0)\npoint B = (1, 2, 3)\nsegment s(A, B)");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return contents(path);
  };
  EXPECT_EQ(drawn("left"), drawn("-90, 0"));
  EXPECT_NE(drawn("left"), drawn("right"));
}

TEST(Call, SettingsAreChecked) {
  expect_wrong_call({"solve", "-", "--set", "width"}, "'--set' needs NAME=VALUE");
  expect_wrong_call({"solve", "-", "--set", "width=30deg"}, "cannot set 'width' to '30deg'");
  expect_wrong_call({"solve", "-", "--set", "corner=30"}, "'corner' is a measure");
}

TEST(Call, APlanCannotBeCompiledAgain) {
  const std::string plan = gcsc({"compile", "-"}, kTriangle).out;
  EXPECT_EQ(gcsc({"compile", "-"}, plan).status, 2);
  EXPECT_THAT(gcsc({"explain", "-", "--method", "auto"}, plan).err, HasSubstr("'--method' needs a source"));
}

}  // namespace
}  // namespace gcs::test
