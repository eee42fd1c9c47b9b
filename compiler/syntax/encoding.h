// Text as editors save it, and UTF-8.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace gcs::syntax {

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and whatever is neither as Windows-1252.
std::string decode_to_utf8(std::string_view bytes);

struct CodePoint {
  char32_t value = 0;
  std::uint32_t size = 0;  ///< In bytes.
};

/// `text` must be valid UTF-8, and not empty.
CodePoint first_code_point(std::string_view text);

constexpr bool continues_code_point(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace gcs::syntax
