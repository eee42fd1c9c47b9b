#include "compiler/support/encoding.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>

#include <array>
#include <bit>

namespace gcs::inline support {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

/// Windows-1252's bytes 0x80 to 0x9F; all others are their own code points, as are the five that it leaves
/// out.
constexpr std::u16string_view kUpper = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
static_assert(kUpper.size() == 32);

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
  std::string text;
  for (const char byte : bytes) {
    const char32_t value = static_cast<unsigned char>(byte);
    append(text, value >= 0x80 && value < 0xA0 ? kUpper[value - 0x80] : value);
  }
  return text;
}

std::string encode_utf16(std::string_view utf8, Encoding encoding) {
  llvm::SmallVector<llvm::UTF16> units;
  llvm::convertUTF8ToUTF16String(utf8, units);
  if (encoding.has_mark) units.insert(units.begin(), 0xFEFF);
  const bool big = encoding.form == Encoding::Form::Utf16Big;
  std::string bytes;
  for (const llvm::UTF16 unit : units)
    bytes.append({static_cast<char>(big ? unit >> 8U : unit), static_cast<char>(big ? unit : unit >> 8U)});
  return bytes;
}

bool is_utf8(std::string_view bytes) {
  if (llvm::isASCII(bytes)) return true;
  const llvm::ArrayRef<std::uint8_t> raw = llvm::arrayRefFromStringRef(bytes);
  const llvm::UTF8* begin = raw.begin();
  return llvm::isLegalUTF8String(&begin, raw.end()) != 0;
}

}  // namespace

Encoding encoding_of(std::string_view bytes) {
  using enum Encoding::Form;
  if (bytes.starts_with("\xFF\xFE")) return {Utf16Little, true};
  if (bytes.starts_with("\xFE\xFF")) return {Utf16Big, true};
  // Nearly every file begins with an ASCII character, half of which is zero in UTF-16.
  if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0))
    return {bytes[0] == 0 ? Utf16Big : Utf16Little};
  return {is_utf8(bytes) ? Utf8 : Windows1252, bytes.starts_with(kUtf8Mark)};
}

std::string decode_to_utf8(std::string_view bytes) {
  using enum Encoding::Form;
  const auto [form, has_mark] = encoding_of(bytes);
  if (form == Utf16Little || form == Utf16Big)
    return decode_utf16(bytes.substr(has_mark ? 2 : 0),
                        form == Utf16Big ? std::endian::big : std::endian::little);
  if (has_mark) bytes.remove_prefix(kUtf8Mark.size());
  return form == Utf8 ? std::string(bytes) : decode_windows_1252(bytes);
}

std::optional<std::string> encode(std::string_view utf8, Encoding encoding) {
  using enum Encoding::Form;
  if (encoding.form == Utf16Little || encoding.form == Utf16Big) return encode_utf16(utf8, encoding);
  std::string bytes(encoding.has_mark ? kUtf8Mark : "");
  if (encoding.form == Utf8) return bytes.append(utf8);
  while (!utf8.empty()) {
    const CodePoint point = first_code_point(utf8);
    const std::size_t upper =
        point.value <= 0xFFFF ? kUpper.find(static_cast<char16_t>(point.value)) : std::u16string_view::npos;
    if (upper == std::u16string_view::npos && point.value >= 0x80 &&
        (point.value < 0xA0 || point.value > 0xFF))
      return std::nullopt;
    bytes += static_cast<char>(upper == std::u16string_view::npos ? point.value : 0x80 + upper);
    utf8.remove_prefix(point.size);
  }
  return bytes;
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

}  // namespace gcs::inline support
