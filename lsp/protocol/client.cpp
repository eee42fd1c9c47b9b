#include "lsp/protocol/client.h"

#include <algorithm>
#include <array>

#include "lsp/protocol/json.h"

namespace gcs::lsp::inline protocol {
namespace {

PositionEncoding first_known(const Json& offered) {
  using enum PositionEncoding;
  for (const Json& name : items_of(offered)) {
    for (const PositionEncoding encoding : {Utf8, Utf16, Utf32}) {
      if (name == Json(name_of(encoding))) return encoding;
    }
  }
  return Utf16;
}

bool lists(const Json& list, const Json& item) {
  return std::ranges::any_of(items_of(list), [&](const Json& listed) { return listed == item; });
}

}  // namespace

std::string_view name_of(PositionEncoding encoding) {
  constexpr auto kNames = std::to_array<std::string_view>({"utf-8", "utf-16", "utf-32"});
  return kNames[static_cast<std::size_t>(encoding)];
}

Client read_client(const Json& params) {
  const Json& capabilities = member(params, "capabilities");
  const Json& text = member(capabilities, "textDocument");
  const Json& item = member(text, "completion", "completionItem");
  const Json& signature = member(text, "signatureHelp", "signatureInformation");
  return {.encoding = first_known(member(capabilities, "general", "positionEncodings")),
          .related_information = member(text, "publishDiagnostics", "relatedInformation") == true,
          .unnecessary_tag = lists(member(text, "publishDiagnostics", "tagSupport", "valueSet"), 1),
          .document_changes = member(capabilities, "workspace", "workspaceEdit", "documentChanges") == true,
          .action_literals = member(text, "codeAction", "codeActionLiteralSupport").is_object(),
          .preferred_actions = member(text, "codeAction", "isPreferredSupport") == true,
          .snippets = member(item, "snippetSupport") == true,
          .markdown_hover = lists(member(text, "hover", "contentFormat"), "markdown"),
          .markdown_completion = lists(member(item, "documentationFormat"), "markdown"),
          .label_offsets = member(signature, "parameterInformation", "labelOffsetSupport") == true,
          .symbol_tree = member(text, "documentSymbol", "hierarchicalDocumentSymbolSupport") == true,
          .prepare_rename = member(text, "rename", "prepareSupport") == true,
          .status = member(params, "initializationOptions", "status") == true,
          .show_added = member(params, "initializationOptions", "showAdded") == true};
}

}  // namespace gcs::lsp::inline protocol
