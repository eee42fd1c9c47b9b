// A mismatch with the grammar, in a user's words.
#pragma once

#include <optional>
#include <span>

#include "compiler/support/diagnostic.h"
#include "compiler/syntax/grammar_parser.h"

namespace gcs::syntax {

/// `tokens` must not be empty.
Diagnostic explain(const Source& source, std::span<const Token> tokens, const Mismatch& mismatch);

/// The error for a list that is `surplus` items too long, if it has just so many commas between digits, as
/// `(1,5, 2,5)` has for a point of the plane.
std::optional<Diagnostic> blame_decimal_commas(const Source& source, SourceRange list, std::size_t surplus);

}  // namespace gcs::syntax
