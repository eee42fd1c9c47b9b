#include "lsp/methods.h"

#include <algorithm>
#include <array>

#include "lsp/features/handlers.h"
#include "lsp/preview/handlers.h"

namespace gcs::lsp {
namespace {

constexpr auto kMethods = std::to_array<RequestMethod>({
    {"gcs/complete", preview::complete},
    {"gcs/figure", preview::figure},
    {"gcs/move", preview::move},
    {"gcs/plan", preview::plan},
    {"textDocument/codeAction", features::code_actions},
    {"textDocument/codeLens", features::code_lenses},
    {"textDocument/completion", features::completions, Thread::Reader},
    {"textDocument/definition", features::definition, Thread::Reader},
    {"textDocument/documentHighlight", features::highlights, Thread::Reader},
    {"textDocument/documentSymbol", features::document_symbols, Thread::Reader},
    {"textDocument/foldingRange", features::folding_ranges, Thread::Reader},
    {"textDocument/formatting", features::formatting},
    {"textDocument/hover", features::hover},
    {"textDocument/inlayHint", features::inlay_hints},
    {"textDocument/prepareRename", features::prepare_rename, Thread::Reader},
    {"textDocument/rangeFormatting", features::formatting},
    {"textDocument/references", features::references, Thread::Reader},
    {"textDocument/rename", features::rename_symbol, Thread::Reader},
    {"textDocument/semanticTokens/full", features::semantic_tokens},
    {"textDocument/semanticTokens/range", features::semantic_tokens},
    {"textDocument/signatureHelp", features::signature_help, Thread::Reader},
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
      {"codeActionProvider", Json::object({{"codeActionKinds", features::code_action_kinds()}})},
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
       Json::object({{"legend", features::semantic_legend()}, {"full", true}, {"range", true}})},
      {"inlayHintProvider", true},
  });
}

}  // namespace gcs::lsp
