// The language server: LSP 3.17 on a pair of streams.
#pragma once

#include <iosfwd>

namespace gcs::lsp {

/// Serves until `exit` or the end of the input, and answers every request that came before. Returns whether
/// `shutdown` was among them. What goes wrong with a notification is written to `log`.
bool serve(std::istream& in, std::ostream& out, std::ostream& log);

}  // namespace gcs::lsp
