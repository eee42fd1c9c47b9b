#include "compiler/support/source.h"

#include <gtest/gtest.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/ConvertUTF.h>

#include <random>
#include <string>
#include <string_view>

namespace gcs {
namespace {

std::string decoded(std::string_view bytes) { return Source("a.gcs", bytes).text(); }

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const auto high = static_cast<char>(unit >> 8U);
    const auto low = static_cast<char>(unit & 0xFFU);
    bytes += big_endian ? std::string{high, low} : std::string{low, high};
  }
  return bytes;
}

TEST(Source, DropsAByteOrderMark) { EXPECT_EQ(decoded("\uFEFFpoint Ä"), "point Ä"); }

TEST(Source, ReadsUtf16InBothOrdersWithOrWithoutAMark) {
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decoded(utf16(u"\uFEFFpoint 𝛼", big_endian)), "point 𝛼");
    EXPECT_EQ(decoded(utf16(u"point Ä", big_endian)), "point Ä");
  }
}

TEST(Source, ReplacesHalfASurrogatePair) {
  EXPECT_EQ(decoded(utf16(std::u16string{0xFEFF, 0xD835, u'x'}, false)), "\uFFFDx");
}

TEST(Source, FallsBackOnWindows1252) { EXPECT_EQ(decoded("\xC4 30\xB0 \x96 \x80"), "Ä 30° – €"); }

TEST(Source, AnyBytesGiveValidUtf8) {
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string bytes = round % 3 == 0 ? "\xFF\xFE" : "";
    for (unsigned count = random() % 12; count > 0; --count) bytes += static_cast<char>(random());
    const std::string text = decoded(bytes);
    const llvm::UTF8* begin = llvm::StringRef(text).bytes_begin();
    ASSERT_TRUE(llvm::isLegalUTF8String(&begin, begin + text.size())) << round;
  }
}

TEST(Source, KnowsAllThreeLineEnds) {
  const Source source("a.gcs", "one\r\ntwo\rthree\n\nfive");
  ASSERT_EQ(source.line_count(), 5U);
  EXPECT_EQ(source.text(source.line_range(1)), "one");
  EXPECT_EQ(source.text(source.line_range(2)), "two");
  EXPECT_EQ(source.text(source.line_range(3)), "three");
  EXPECT_EQ(source.text(source.line_range(4)), "");
  EXPECT_EQ(source.text(source.line_range(5)), "five");
}

TEST(Source, CountsColumnsInCodePoints) {
  const Source source("a.gcs", "x\nÄ𝛼 y");
  const LineColumn place = source.locate(source.text().find('y'));
  EXPECT_EQ(place.line, 2U);
  EXPECT_EQ(place.column, 4U);
  EXPECT_EQ(source.locate(source.text().size()).column, 5U);
}

}  // namespace
}  // namespace gcs
