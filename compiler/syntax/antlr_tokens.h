// The scanner's kinds of token as ANTLR numbers them.
#pragma once

#include <array>

#include "GcsParser.h"
#include "compiler/syntax/token.h"

namespace gcs::syntax {

/// By `TokenKind`.
inline constexpr auto kAntlrTypes = std::to_array<std::size_t>({
#define GCS_TOKEN(Name, spelling) gcs_grammar::GcsParser::Name,
#include "compiler/syntax/tokens.def"
#undef GCS_TOKEN
    antlr4::Token::EOF,
});

}  // namespace gcs::syntax
