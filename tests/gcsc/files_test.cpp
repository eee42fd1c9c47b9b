// What gcsc reads and writes.
#include <gmock/gmock.h>

#include <sstream>

#include "compiler/gcsc/driver.h"
#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::StartsWith;
using testing::UnorderedElementsAre;

TEST(Files, WhatCannotBeReadOrWrittenIsAWrongCall) {
  const Folder folder;
  const Outcome missing = gcsc({"solve", folder.path("missing.gcs")});
  EXPECT_EQ(missing.status, 2);
  EXPECT_THAT(missing.err, HasSubstr("missing.gcs': No such file"));
  EXPECT_THAT(gcsc({"solve", folder.path("")}).err, HasSubstr("Is a directory"));
  const Outcome unwritable = gcsc({"compile", "-", "-o", folder.path("missing/a.plan")}, kTriangle);
  EXPECT_EQ(unwritable.status, 2);
  EXPECT_THAT(unwritable.err, HasSubstr("cannot write"));
}

TEST(Files, APlanIsKnownByItsContentAndRunsWithoutItsSource) {
  const Folder folder;
  const std::string source = folder.write("a.json", kTriangle);
  const std::string plan = folder.path("b.gcs");
  const Outcome from_source = gcsc({"solve", source, "--set", "c=45"});
  ASSERT_EQ(gcsc({"compile", source, "-o", plan}).status, 0);
  EXPECT_EQ(contents(plan), gcsc({"compile", source}).out);
  fs::remove(source);
  const Outcome from_plan = gcsc({"solve", plan, "--set", "c=45"});
  EXPECT_EQ(from_plan.status, 0);
  EXPECT_EQ(from_plan.out, from_source.out);
}

TEST(Files, ADamagedPlanIsAnErrorInTheInput) {
  const Outcome outcome = gcsc({"solve", "-"}, gcsc({"compile", "-"}, kTriangle).out.substr(0, 200));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.err, "gcsc: error: <stdin>: the plan is damaged: it is cut short\n");
}

TEST(Files, TheExtensionChoosesTheFormat) {
  const Folder folder;
  EXPECT_EQ(gcsc({"solve", "-", "-o", folder.path("a.SVG")}, kTriangle).out, "");
  EXPECT_THAT(contents(folder.path("a.SVG")), StartsWith("<svg "));
  EXPECT_EQ(gcsc({"solve", "-", "-o", folder.path("a.json")}, kTriangle).out, "");
  const std::string json = gcsc({"solve", "-", "--json", "-o", folder.path("b.svg")}, kTriangle).out;
  EXPECT_EQ(contents(folder.path("a.json")), json);
  EXPECT_THAT(folder.names(), UnorderedElementsAre("a.SVG", "a.json", "b.svg"));
}

TEST(Files, AFailureLeavesTheOutputAsItWas) {
  const Folder folder;
  const std::string output = folder.write("a.json", "old");
  EXPECT_EQ(gcsc({"solve", "-", "--set", "c=71", "-o", output}, kTriangle).status, 1);
  EXPECT_EQ(gcsc({"compile", "-", "-o", output}, "point A near (").status, 1);
  EXPECT_EQ(contents(output), "old");
  EXPECT_THAT(folder.names(), UnorderedElementsAre("a.json"));
}

TEST(Files, TheInputIsNeverReplaced) {
  const Folder folder;
  const std::string source = folder.write("a.gcs", kTriangle);
  EXPECT_EQ(gcsc({"compile", source, "-o", folder.path("./a.gcs")}).status, 2);
  EXPECT_EQ(contents(source), kTriangle);
}

TEST(Files, ReplacingAFileKeepsItsLinksAndPermissions) {
  const Folder folder;
  const std::string target = folder.write("target.svg", "old");
  const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(target, owner_only);
  fs::create_symlink(target, folder.path("link.svg"));
  ASSERT_EQ(gcsc({"solve", "-", "-o", folder.path("link.svg")}, kTriangle).status, 0);
  EXPECT_TRUE(fs::is_symlink(folder.path("link.svg")));
  EXPECT_THAT(contents(target), StartsWith("<svg "));
  EXPECT_EQ(fs::status(target).permissions(), owner_only);
}

TEST(Files, ABrokenStandardOutputIsReported) {
  std::istringstream in{std::string(kTriangle)};
  std::ostream broken(nullptr);
  std::ostringstream err;
  const std::vector<std::string_view> words = {"solve", "-", "--json"};
  EXPECT_EQ(gcsc::run_gcsc(words, {.in = &in, .out = &broken, .err = &err}), gcsc::ExitStatus::BadCall);
  EXPECT_THAT(err.str(), HasSubstr("cannot write to standard output"));
}

TEST(Fmt, RewritesFilesInTheirOwnEncoding) {
  const Folder folder;
  const std::string path = folder.write("a.gcs", "param a=30\xB0\r\n");
  const Outcome checked = gcsc({"fmt", "--check", path});
  EXPECT_EQ(checked.status, 1);
  EXPECT_EQ(checked.err, path + ":1: not formatted\n");
  EXPECT_EQ(contents(path), "param a=30\xB0\r\n");
  EXPECT_EQ(gcsc({"fmt", folder.path("missing.gcs"), path}).status, 2);
  EXPECT_EQ(contents(path), "param a = 30\xB0\r\n");
  EXPECT_EQ(gcsc({"fmt", "--check", path}).status, 0);
}

TEST(Fmt, FiltersStandardInput) {
  EXPECT_EQ(gcsc({"fmt", "-"}, "point  A").out, "point A\n");
  EXPECT_EQ(gcsc({"fmt", "-"}, "point A\n").out, "point A\n");
}

}  // namespace
}  // namespace gcs::test
