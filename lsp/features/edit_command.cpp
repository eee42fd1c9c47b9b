#include "lsp/features/edit_command.h"

#include "lsp/protocol/json.h"
#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp::features {

Json edit_command(const Json& action, const Document& document) {
  Json argument =
      object({{"textDocument", object({{"uri", document.uri()}, {"version", document.version()}})},
              {"label", member(action, "title")},
              {"edit", member(action, "edit")}});
  return object({{"title", member(action, "title")},
                 {"command", kEditCommand},
                 {"arguments", Json::array_t{std::move(argument)}}});
}

const Json& edit_command_argument(const Json& params) {
  const std::string& command = string_of(member(params, "command"));
  if (command != kEditCommand)
    throw ProtocolError(ErrorCode::InvalidParams, "there is no command '" + command + "'");
  const std::span<const Json> arguments = items_of(member(params, "arguments"));
  if (arguments.size() != 1 || !member(arguments[0], "edit").is_object())
    throw ProtocolError(ErrorCode::InvalidParams, "expected the argument of a code action");
  return arguments[0];
}

Json edit_to_apply(const Json& argument, const Document& document) {
  if (integer_of(member(argument, "textDocument", "version")) != document.version())
    throw ProtocolError(ErrorCode::ContentModified, "the text has changed");
  return object({{"label", string_of(member(argument, "label"))}, {"edit", member(argument, "edit")}});
}

}  // namespace gcs::lsp::features
