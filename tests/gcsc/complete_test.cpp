#include <gmock/gmock.h>

#include <filesystem>

#include "compiler/support/encoding.h"
#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::HasSubstr;

constexpr std::string_view kLoose = "# 5 € each\r\npoint Ä = (0, 0)\r\ncircle c(Ä) near radius 4\r\n";
constexpr std::string_view kFinished =
    "# 5 € each\r\npoint Ä = (0, 0)\r\ncircle c(Ä) near radius 4\r\n\r\ndiameter(c) = 8\r\n";

TEST(Complete, KeepsTheEncodingTheLineEndsAndThePermissions) {
  using enum Encoding::Charset;
  namespace fs = std::filesystem;
  const Folder folder;
  for (const Encoding encoding :
       {Encoding{Utf8, false}, {Utf8, true}, {Utf16Little, true}, {Utf16Big, false}, {Windows1252, false}}) {
    const std::string path = folder.write("a.gcs", encode(kLoose, encoding).value());
    fs::permissions(path, fs::perms::owner_all);
    const std::string finished = encode(kFinished, encoding).value();
    EXPECT_EQ(decode_to_utf8(finished), kFinished);
    EXPECT_EQ(gcsc({"complete", path}).out, finished);
    EXPECT_EQ(gcsc({"complete", path, "--write"}).out, "");
    EXPECT_EQ(contents(path), finished);
    EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_all);
  }
}

TEST(Complete, LeavesAFinishedFileAsItIs) { EXPECT_EQ(gcsc({"complete", "-"}, kTriangle).out, kTriangle); }

TEST(Complete, RefusesAFileWithAnErrorOrAConflict) {
  const Folder folder;
  for (const std::string fault : {"point\n", "radius(c) = 1\ndiameter(c) = 3\npoint loose\n"}) {
    const std::string text = std::string(kLoose) + fault;
    const Outcome outcome = gcsc({"complete", folder.write("a.gcs", text), "--write"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("error"));
    EXPECT_EQ(contents(folder.path("a.gcs")), text);
  }
}

TEST(Complete, GivesJson) {
  const Outcome outcome = gcsc({"complete", "-", "--json"}, kLoose);
  EXPECT_THAT(outcome.out, HasSubstr(R"x("added": ["diameter(c) = 8"])x"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("dof": 0)"));
  EXPECT_THAT(outcome.out, HasSubstr(R"(\u000d\ndiameter(c) = 8\u000d\n")"));
}

TEST(Complete, NamesTheOtherFileInItsMessages) {
  const Folder folder;
  const std::string other = folder.write("other.gcs", "point A, B\ndistance(A, B) = 3\n");
  const Outcome outcome = gcsc({"complete", "-", "--from", other, "--candidates-only"}, kLoose);
  EXPECT_EQ(outcome.out, kLoose);
  EXPECT_THAT(outcome.err, HasSubstr("other.gcs:2:1: warning: this is passed over"));
  EXPECT_EQ(gcsc({"complete", "-", "--from", folder.write("bad.gcs", "point\n")}, kLoose).status, 1);
  EXPECT_EQ(gcsc({"complete", "-", "--write"}, kLoose).status, 2);
}

}  // namespace
}  // namespace gcs::test
