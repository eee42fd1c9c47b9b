// Text as editors save it, and UTF-8.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gcs::inline support {

struct Encoding {
  enum class Form : std::uint8_t { Utf8, Utf16Little, Utf16Big, Windows1252 };

  Form form = Form::Utf8;
  bool has_mark = false;
};

/// UTF-8 or UTF-16, with or without a byte-order mark; whatever is neither is Windows-1252.
Encoding encoding_of(std::string_view bytes);

std::string decode_to_utf8(std::string_view bytes);

/// None if the encoding lacks one of its characters.
std::optional<std::string> encode(std::string_view utf8, Encoding encoding);

struct CodePoint {
  char32_t value = 0;
  std::uint32_t size = 0;  ///< In bytes.
};

/// `text` must be valid UTF-8, and not empty.
CodePoint first_code_point(std::string_view text);

constexpr bool continues_code_point(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace gcs::inline support
