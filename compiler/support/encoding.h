// Text as editors save it, and UTF-8.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gcs::inline support {

struct Encoding {
  enum class Charset : std::uint8_t { Utf8, Utf16Little, Utf16Big, Windows1252 };

  Charset charset = Charset::Utf8;
  bool has_mark = false;
};

/// UTF-8 or UTF-16, with or without a byte-order mark; whatever is neither is Windows-1252.
Encoding encoding_of(std::string_view bytes);

std::string decode_to_utf8(std::string_view bytes);

/// None if the encoding lacks one of its characters.
std::optional<std::string> encode(std::string_view utf8, Encoding encoding);

struct CodePoint {
  char32_t value = 0;
  std::string_view bytes;
  std::uint32_t size = 0;  ///< Of what was read.
};

/// `text` must not be empty. A byte that is not UTF-8 is read as U+FFFD.
CodePoint first_code_point(std::string_view text);

/// The same, and drops it from `text`.
inline CodePoint take_code_point(std::string_view& text) {
  const CodePoint point = first_code_point(text);
  text.remove_prefix(point.size);
  return point;
}

/// In Unicode's normal form C, since an accented letter can be saved as one character or as two. What is not
/// UTF-8 stays as it is.
std::string composed(std::string_view name);

constexpr bool continues_code_point(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace gcs::inline support
