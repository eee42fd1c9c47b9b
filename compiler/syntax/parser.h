// From text to a syntax tree.
#pragma once

#include <cstddef>

#include "compiler/support/diagnostic.h"
#include "compiler/support/source.h"
#include "compiler/syntax/syntax_tree.h"

namespace gcs::syntax {

class PatternCache;

inline constexpr std::size_t kMaxFileSize = std::size_t{256} << 20U;

/// Every statement is in the tree. Each one that is `faulty` has one error appended to `diagnostics`, or
/// follows a block that has. With `patterns`, what an earlier call has parsed is not parsed again.
SyntaxTree parse(const Source& source, Diagnostics& diagnostics, PatternCache* patterns = nullptr);

/// Reads all of `source` as one expression, which is all of the tree's nodes. After an error there are none.
SyntaxTree parse_value(const Source& source, Diagnostics& diagnostics);

}  // namespace gcs::syntax
