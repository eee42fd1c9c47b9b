#include "compiler/syntax/encoding.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>

#include <array>
#include <bit>

namespace gcs::syntax {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

void append(std::string& text, char32_t code_point) {
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
  char* end = bytes.data();
  llvm::ConvertCodePointToUTF8(code_point, end);
  text.append(bytes.data(), end);
}

std::string decode_utf16(std::string_view bytes, std::endian order) {
  const auto unit = [&](std::size_t at) -> char32_t {
    const unsigned first = static_cast<unsigned char>(bytes[at]);
    const unsigned second = static_cast<unsigned char>(bytes[at + 1]);
    return order == std::endian::big ? (first << 8U) | second : (second << 8U) | first;
  };
  const auto is_high = [](char32_t value) { return value >= 0xD800 && value < 0xDC00; };
  const auto is_low = [](char32_t value) { return value >= 0xDC00 && value < 0xE000; };

  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    const char32_t value = unit(at);
    if (is_high(value) && at + 3 < bytes.size() && is_low(unit(at + 2))) {
      at += 2;
      append(text, 0x10000 + ((value - 0xD800) << 10U) + (unit(at) - 0xDC00));
    } else {
      append(text, is_high(value) || is_low(value) ? kReplacement : value);
    }
  }
  if (bytes.size() % 2 != 0) append(text, kReplacement);
  return text;
}

std::string decode_windows_1252(std::string_view bytes) {
  // Bytes 0x80 to 0x9F; all others are their own code points.
  constexpr std::u16string_view kUpper = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kUpper.size() == 32);
  std::string text;
  for (const char byte : bytes) {
    const char32_t value = static_cast<unsigned char>(byte);
    append(text, value >= 0x80 && value < 0xA0 ? kUpper[value - 0x80] : value);
  }
  return text;
}

bool is_utf8(std::string_view bytes) {
  if (llvm::isASCII(bytes)) return true;
  const llvm::ArrayRef<std::uint8_t> raw = llvm::arrayRefFromStringRef(bytes);
  const llvm::UTF8* begin = raw.begin();
  return llvm::isLegalUTF8String(&begin, raw.end()) != 0;
}

}  // namespace

std::string decode_to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return decode_utf16(bytes.substr(2), std::endian::little);
  if (bytes.starts_with("\xFE\xFF")) return decode_utf16(bytes.substr(2), std::endian::big);
  // Nearly every file begins with an ASCII character, half of which is zero in UTF-16.
  if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return decode_utf16(bytes, bytes[0] == 0 ? std::endian::big : std::endian::little);
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  return is_utf8(bytes) ? std::string(bytes) : decode_windows_1252(bytes);
}

CodePoint first_code_point(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {.value = lead, .size = 1};
  CodePoint point{.size = static_cast<std::uint32_t>(std::countl_one(lead))};
  point.value = lead & (0x7FU >> point.size);
  for (const char byte : text.substr(1, point.size - 1)) {
    point.value = (point.value << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  return point;
}

}  // namespace gcs::syntax
