// The language server: LSP 3.17 on a pair of streams.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>

namespace gcs::lsp {

/// Serves until `exit` or the end of the input, and answers every request that came before. Returns whether
/// `shutdown` was among them. What goes wrong with a notification is written to `log`. `watch` is given the
/// `processId` of `initialize`.
bool serve(std::istream& in, std::ostream& out, std::ostream& log,
           const std::function<void(std::int64_t)>& watch = {});

}  // namespace gcs::lsp
