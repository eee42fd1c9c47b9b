#include "lsp/protocol/client.h"

#include <array>

namespace gcs::lsp::inline protocol {
namespace {

PositionEncoding first_known(const Json& offered) {
  using enum PositionEncoding;
  for (const Json& name : offered.items()) {
    for (const PositionEncoding encoding : {Utf8, Utf16, Utf32}) {
      if (name == name_of(encoding)) return encoding;
    }
  }
  return Utf16;
}

}  // namespace

std::string_view name_of(PositionEncoding encoding) {
  constexpr auto kNames = std::to_array<std::string_view>({"utf-8", "utf-16", "utf-32"});
  return kNames[static_cast<std::size_t>(encoding)];
}

Client read_client(const Json& params) {
  const Json& capabilities = params["capabilities"];
  const Json& text = capabilities["textDocument"];
  const Json& item = text["completion"]["completionItem"];
  const Json& signature = text["signatureHelp"]["signatureInformation"];
  return {.encoding = first_known(capabilities["general"]["positionEncodings"]),
          .related_information = text["publishDiagnostics"]["relatedInformation"].is_true(),
          .unnecessary_tag = text["publishDiagnostics"]["tagSupport"]["valueSet"].contains(1),
          .document_changes = capabilities["workspace"]["workspaceEdit"]["documentChanges"].is_true(),
          .preferred_actions = text["codeAction"]["isPreferredSupport"].is_true(),
          .snippets = item["snippetSupport"].is_true(),
          .markdown_hover = text["hover"]["contentFormat"].contains("markdown"),
          .markdown_completion = item["documentationFormat"].contains("markdown"),
          .label_offsets = signature["parameterInformation"]["labelOffsetSupport"].is_true(),
          .symbol_tree = text["documentSymbol"]["hierarchicalDocumentSymbolSupport"].is_true(),
          .prepare_rename = text["rename"]["prepareSupport"].is_true(),
          .status = params["initializationOptions"]["status"].is_true()};
}

}  // namespace gcs::lsp::inline protocol
