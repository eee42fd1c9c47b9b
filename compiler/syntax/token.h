// The words and signs of a file.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "compiler/support/source.h"

namespace gcs::syntax {

enum class TokenKind : std::uint8_t {
#define GCS_TOKEN(Name, spelling) Name,
#include "compiler/syntax/tokens.def"
#undef GCS_TOKEN
  End,  ///< Of the text, or of a statement.
};

/// By kind, for all but `End`.
inline constexpr std::array kSpellings = {
#define GCS_TOKEN(Name, spelling) std::string_view(spelling),
#include "compiler/syntax/tokens.def"
#undef GCS_TOKEN
};

inline constexpr std::size_t kKeywordCount = static_cast<std::size_t>(TokenKind::About) + 1;

constexpr std::string_view spelling_of(TokenKind kind) { return kSpellings[static_cast<std::size_t>(kind)]; }

constexpr bool is_reserved(TokenKind kind) { return kind <= TokenKind::Pi || kind == TokenKind::Reserved; }

constexpr bool is_name(TokenKind kind) {
  return kind == TokenKind::Name || (kind >= TokenKind::Frame && kind <= TokenKind::About);
}

constexpr bool is_entity_keyword(TokenKind kind) {
  return (kind >= TokenKind::Point && kind <= TokenKind::Body) || kind == TokenKind::Frame;
}

/// Whether a value or a reference can consist of this token alone.
constexpr bool is_operand(TokenKind kind) {
  return is_name(kind) || kind == TokenKind::Member || kind == TokenKind::Number || kind == TokenKind::Pi;
}

/// The words that declare an outline. They are not reserved, and a shape of the same name goes first.
inline constexpr auto kOutlineWords =
    std::to_array<std::string_view>({"polygon", "polyline", "fillet", "chamfer"});

struct Token {
  TokenKind kind = TokenKind::End;
  bool starts_line = false;
  SourceRange range;
};

}  // namespace gcs::syntax
