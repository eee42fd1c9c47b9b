#include "lsp/methods.h"

#include <algorithm>
#include <array>

#include "lsp/code_actions.h"
#include "lsp/completion.h"
#include "lsp/diagnostics.h"
#include "lsp/formatting.h"
#include "lsp/hover.h"
#include "lsp/inlay_hints.h"
#include "lsp/navigation.h"
#include "lsp/outline.h"
#include "lsp/preview.h"
#include "lsp/semantic_tokens.h"
#include "lsp/signature_help.h"

namespace gcs::lsp {
namespace {

constexpr auto kMethods = std::to_array<RequestMethod>({
    {"gcs/complete", preview_complete},
    {"gcs/figure", preview_figure},
    {"gcs/move", preview_move},
    {"gcs/plan", preview_plan},
    {"textDocument/codeAction", code_actions},
    {"textDocument/codeLens", code_lenses},
    {"textDocument/completion", completions, Thread::Reader},
    {"textDocument/definition", definition, Thread::Reader},
    {"textDocument/documentHighlight", highlights, Thread::Reader},
    {"textDocument/documentSymbol", document_symbols, Thread::Reader},
    {"textDocument/foldingRange", folding_ranges, Thread::Reader},
    {"textDocument/formatting", formatting},
    {"textDocument/hover", hover},
    {"textDocument/inlayHint", inlay_hints},
    {"textDocument/prepareRename", prepare_rename, Thread::Reader},
    {"textDocument/rangeFormatting", formatting},
    {"textDocument/references", references, Thread::Reader},
    {"textDocument/rename", rename_symbol, Thread::Reader},
    {"textDocument/semanticTokens/full", semantic_tokens},
    {"textDocument/semanticTokens/range", semantic_tokens},
    {"textDocument/signatureHelp", signature_help, Thread::Reader},
});

}  // namespace

const RequestMethod* find_method(std::string_view name) {
  const auto* const method = std::ranges::find(kMethods, name, &RequestMethod::name);
  return method != kMethods.end() ? method : nullptr;
}

Json server_capabilities(const Client& client) {
  constexpr int kIncremental = 2;
  return Json::object({
      {"positionEncoding", name_of(client.encoding)},
      {"textDocumentSync", Json::object({{"openClose", true}, {"change", kIncremental}})},
      {"codeActionProvider", Json::object({{"codeActionKinds", code_action_kinds()}})},
      {"codeLensProvider", Json::object({{"resolveProvider", false}})},
      {"completionProvider", Json::object({{"triggerCharacters", Json::Array{"(", ".", " "}}})},
      {"signatureHelpProvider", Json::object({{"triggerCharacters", Json::Array{"(", ","}},
                                              {"retriggerCharacters", Json::Array{")"}}})},
      {"hoverProvider", true},
      {"definitionProvider", true},
      {"referencesProvider", true},
      {"documentHighlightProvider", true},
      {"renameProvider", client.prepare_rename ? Json::object({{"prepareProvider", true}}) : Json(true)},
      {"documentSymbolProvider", true},
      {"foldingRangeProvider", true},
      {"documentFormattingProvider", true},
      {"documentRangeFormattingProvider", true},
      {"semanticTokensProvider",
       Json::object({{"legend", semantic_legend()}, {"full", true}, {"range", true}})},
      {"inlayHintProvider", true},
  });
}

}  // namespace gcs::lsp
