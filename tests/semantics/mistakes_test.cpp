// In each file of mistakes/, a faulty line ends in `# code: part of the message`.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <string>
#include <utility>

#include "tests/semantics/checked.h"

namespace gcs {
namespace {

class Mistakes : public testing::TestWithParam<const char*> {
 protected:
  static std::string text() {
    std::ifstream file(std::filesystem::path(GCS_SOURCE_DIR) / "tests/model/mistakes" /
                       (std::string(GetParam()) + ".gcs"));
    return {std::istreambuf_iterator<char>(file), {}};
  }
};

std::map<std::uint32_t, std::string_view> expectations(const Source& source) {
  std::map<std::uint32_t, std::string_view> found;
  for (std::uint32_t line = 1; line <= source.line_count(); ++line) {
    const std::string_view text = source.text(source.line_range(line));
    if (const std::size_t comment = text.find(" # "); comment != std::string_view::npos)
      found[line] = text.substr(comment + 3);
  }
  return found;
}

TEST_P(Mistakes, AreReportedOnTheMarkedLinesOnce) {
  const Checked checked(text());
  auto expected = expectations(checked.source);
  ASSERT_FALSE(expected.empty());
  std::uint32_t last_line = 0;
  for (const Diagnostic& diagnostic : checked.diagnostics) {
    SCOPED_TRACE(render(checked.source, diagnostic));
    const std::uint32_t line = checked.source.locate(diagnostic.origin.range.begin).line;
    EXPECT_GT(line, std::exchange(last_line, line));
    const auto mark = expected.extract(line);
    ASSERT_FALSE(mark.empty());
    const std::size_t colon = mark.mapped().find(": ");
    EXPECT_EQ(name_of(diagnostic.code), mark.mapped().substr(0, colon));
    EXPECT_NE(diagnostic.message.find(mark.mapped().substr(colon + 2)), std::string::npos);
  }
  for (const auto& [line, mark] : expected) ADD_FAILURE() << "line " << line << " lacks " << mark;
}

TEST_P(Mistakes, AreMendedByTheirFixes) {
  const Checked checked(text());
  for (const Diagnostic& diagnostic : checked.diagnostics) {
    const std::uint32_t line = checked.source.locate(diagnostic.origin.range.begin).line;
    for (const Fix& fix : diagnostic.fixes) {
      const Checked mended(apply_edits(checked.source.text(), fix.edits));
      for (const Diagnostic& remaining : mended.diagnostics) {
        EXPECT_NE(mended.source.locate(remaining.origin.range.begin).line, line)
            << render(mended.source, remaining);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Files, Mistakes,
                         testing::Values("bodies", "loops-and-shapes", "names", "one-message-each",
                                         "plane-figures", "values"));

}  // namespace
}  // namespace gcs
