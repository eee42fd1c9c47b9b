#include "compiler/support/encoding.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>
#include <utf8proc.h>

#include <array>
#include <bit>
#include <cstdlib>
#include <memory>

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
  const bool big = encoding.charset == Encoding::Charset::Utf16Big;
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
  using enum Encoding::Charset;
  if (bytes.starts_with("\xFF\xFE")) return {Utf16Little, true};
  if (bytes.starts_with("\xFE\xFF")) return {Utf16Big, true};
  // Nearly every file begins with an ASCII character, half of which is zero in UTF-16.
  if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0))
    return {bytes[0] == 0 ? Utf16Big : Utf16Little};
  return {is_utf8(bytes) ? Utf8 : Windows1252, bytes.starts_with(kUtf8Mark)};
}

std::string decode_to_utf8(std::string_view bytes) {
  using enum Encoding::Charset;
  const auto [charset, has_mark] = encoding_of(bytes);
  if (charset == Utf16Little || charset == Utf16Big)
    return decode_utf16(bytes.substr(has_mark ? 2 : 0),
                        charset == Utf16Big ? std::endian::big : std::endian::little);
  if (has_mark) bytes.remove_prefix(kUtf8Mark.size());
  return charset == Utf8 ? std::string(bytes) : decode_windows_1252(bytes);
}

std::optional<std::string> encode(std::string_view utf8, Encoding encoding) {
  using enum Encoding::Charset;
  if (encoding.charset == Utf16Little || encoding.charset == Utf16Big) return encode_utf16(utf8, encoding);
  std::string bytes(encoding.has_mark ? kUtf8Mark : "");
  if (encoding.charset == Utf8) return bytes.append(utf8);
  while (!utf8.empty()) {
    const CodePoint point = take_code_point(utf8);
    const std::size_t upper =
        point.value <= 0xFFFF ? kUpper.find(static_cast<char16_t>(point.value)) : std::u16string_view::npos;
    if (upper == std::u16string_view::npos && point.value >= 0x80 &&
        (point.value < 0xA0 || point.value > 0xFF))
      return std::nullopt;
    bytes += static_cast<char>(upper == std::u16string_view::npos ? point.value : 0x80 + upper);
  }
  return bytes;
}

CodePoint first_code_point(std::string_view text) {
  const llvm::ArrayRef<llvm::UTF8> bytes = llvm::arrayRefFromStringRef(text);
  const llvm::UTF8* next = bytes.begin();
  llvm::UTF32 value = 0;
  if (llvm::convertUTF8Sequence(&next, bytes.end(), &value, llvm::strictConversion) != llvm::conversionOK)
    return {kReplacement, "\uFFFD", 1};
  const auto size = static_cast<std::uint32_t>(next - bytes.begin());
  return {value, text.substr(0, size), size};
}

std::string composed(std::string_view name) {
  if (llvm::isASCII(name)) return std::string(name);
  utf8proc_uint8_t* text = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(llvm::StringRef(name).bytes_begin(), std::ssize(name), &text,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owned(text, std::free);
  return size < 0 ? std::string(name) : std::string(text, text + size);
}

}  // namespace gcs::inline support
