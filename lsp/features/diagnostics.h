// The compiler's verdict in the protocol's terms.
#pragma once

#include <string_view>

#include "lsp/workspace/request.h"

namespace gcs::lsp::features {

inline constexpr std::string_view kPublishDiagnostics = "textDocument/publishDiagnostics";

Json diagnostic_json(Snapshot& snapshot, const Sources& sources, const Diagnostic& diagnostic,
                     const Client& client);

/// The params of `kPublishDiagnostics`. After the diagnostics come marks on the other statements of each
/// group that cannot hold.
Json published_diagnostics(Snapshot& snapshot, const Model& model, const Diagnostics& diagnostics,
                           const Client& client);

/// The params of `gcs/status`.
Json status_report(const Document& document, const compiler::Compilation& compilation);

}  // namespace gcs::lsp::features
