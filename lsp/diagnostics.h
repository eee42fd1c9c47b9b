// The compiler's verdict in the protocol's terms.
#pragma once

#include <string_view>

#include "lsp/request.h"

namespace gcs::lsp {

inline constexpr std::string_view kPublishDiagnostics = "textDocument/publishDiagnostics";

Json diagnostic_json(const Document& document, const Diagnostic& diagnostic, const Client& client);

/// The params of `kPublishDiagnostics`.
Json published_diagnostics(const Document& document, const Diagnostics& diagnostics, const Client& client);

/// The params of `gcs/status`.
Json status_report(const Document& document, const compiler::Compilation& compilation);

/// One, above the first line, with the status and the freedom.
Json code_lenses(const Request& request);

}  // namespace gcs::lsp
