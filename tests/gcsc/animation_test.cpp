// `sweep -o OUT.svg --animate`
#include <gmock/gmock.h>

#include <cstddef>
#include <string>
#include <vector>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::HasSubstr, testing::Not;

constexpr std::string_view kCrank = R"(param t = 60
point A = (0, 0)
point D = (80, 0)
point B = (30 * cos(t), 30 * sin(t))
point C near (95, 26)
segment ground(A, D)
segment coupler(B, C); length(coupler) = 80
distance(D, C) = 30
)";

std::string animate(std::string_view source, std::vector<std::string> words,
                    std::string_view name = "a.gcs") {
  const Folder folder;
  words.insert(words.begin(), {"sweep", folder.write(name, source), "--animate", "-o", folder.path("a.svg")});
  const Outcome outcome = gcsc(words);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return contents(folder.path("a.svg"));
}

/// The first is what lies under them all.
std::vector<std::string> frames_of(const std::string& svg) {
  std::vector<std::string> frames;
  for (std::size_t at = 0; at != std::string::npos;) {
    const std::size_t next = svg.find("<g class=\"frame\"", at + 1);
    frames.push_back(svg.substr(at, next - at));
    at = next;
  }
  return frames;
}

TEST(Animation, ShowsEachRowInTurnOverWhatStandsStill) {
  const auto frames = frames_of(animate(kCrank, {"--vary", "t=90:360:4", "--follow", "--only", "C"}));
  ASSERT_EQ(frames.size(), 5);
  // The motion is 140 mm wide, which makes 720 pixels. The ground stays, and the coupler stays level.
  EXPECT_THAT(frames[0], HasSubstr("M170.29 185.71L581.71 185.71"));
  EXPECT_THAT(frames[0], HasSubstr("class=\"trace\""));
  EXPECT_THAT(frames[1], HasSubstr(R"(values="inline;none" keyTimes="0;0.25" dur="2s")"));
  EXPECT_THAT(frames[3], HasSubstr(R"(values="none;inline;none" keyTimes="0;0.5;0.75")"));
  EXPECT_THAT(frames[3], HasSubstr("t = 270"));
  EXPECT_THAT(frames[3], HasSubstr("M170.29 340L581.71 340"));
  for (std::size_t i = 1; i < frames.size(); ++i)
    EXPECT_EQ(frames[i].starts_with(R"(<g class="frame" display="none">)"), i > 1);
}

TEST(Animation, HasTheFirstSolvedRowForItsStill) {
  const auto frames = frames_of(animate(kTriangle, {"--vary", "c=90:30:4"}));
  ASSERT_EQ(frames.size(), 5);
  EXPECT_THAT(frames[1], HasSubstr("c = 90: no solution"));
  EXPECT_THAT(frames[1], Not(HasSubstr("<path")));
  EXPECT_TRUE(frames[1].starts_with(R"(<g class="frame" display="none">)"));
  EXPECT_TRUE(frames[2].starts_with(R"(<g class="frame">)"));
}

TEST(Animation, StaysSmallForManyRows) {
  const std::string svg = animate(kCrank, {"--vary", "t=0:360:100000", "--follow"});
  EXPECT_GT(frames_of(svg).size(), 100);
  EXPECT_LT(svg.size(), 400000);
}

TEST(Animation, DrawsAFigureInSpaceThatHasNoPoints) {
  const auto frames = frames_of(animate(R"(space 3d
param t = 0
frame post = (0, 0, 0)
body door { frame edge = (0, 0, 0); plane leaf = (30, 0, 0) normal (0, 1, 0) }
hinge(post, door.edge); turn(post, door.edge) = t
)",
                                        {"--vary", "t=0:90:3", "--view", "front"}));
  ASSERT_EQ(frames.size(), 4);
  EXPECT_THAT(frames[2], HasSubstr("class=\"plane\""));
}

TEST(Animation, KeepsAFileNameAsText) {
  EXPECT_THAT(animate(kCrank, {"--vary", "t=60:60:1"}, "<script>&.gcs"),
              HasSubstr("<title>&lt;script&gt;&amp;</title>"));
}

TEST(Animation, NeedsADrawingAndARowWithASolution) {
  EXPECT_THAT(gcsc({"sweep", "-", "--vary", "t=0:1:2", "--animate"}, kCrank).err,
              HasSubstr("needs a drawing"));
  const Folder folder;
  EXPECT_EQ(
      gcsc({"sweep", "-", "--vary", "c=80:90:2", "--animate", "-o", folder.path("a.svg")}, kTriangle).status,
      1);
  EXPECT_THAT(folder.names(), testing::IsEmpty());
}

}  // namespace
}  // namespace gcs::test
