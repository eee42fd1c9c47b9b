// A code action for a client that takes only commands: the server carries it out by `workspace/applyEdit`.
#pragma once

#include <string_view>

#include "lsp/protocol/document.h"

namespace gcs::lsp::features {

inline constexpr std::string_view kEditCommand = "gcs.applyEdit";

/// The `Command` that stands for a `CodeAction`.
Json edit_command(const Json& action, const Document& document);

/// From the params of `workspace/executeCommand`. It has a `textDocument`. Throws `ProtocolError`.
const Json& edit_command_argument(const Json& params);

/// The params of `workspace/applyEdit`. Throws `ProtocolError` if the edit is for another version.
Json edit_to_apply(const Json& argument, const Document& document);

}  // namespace gcs::lsp::features
