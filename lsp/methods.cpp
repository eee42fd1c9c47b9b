#include "lsp/methods.h"

#include <algorithm>
#include <array>

#include "lsp/features/edit_command.h"
#include "lsp/features/handlers.h"
#include "lsp/preview/handlers.h"
#include "lsp/sketching/handlers.h"

namespace gcs::lsp {
namespace {

/// Most handlers build a `Json`. Those whose result grows with every word of the file write its text
/// themselves.
template <Json (*handler)(const Request&)>
std::string dumped(const Request& request) {
  return text_of(handler(request));
}

constexpr auto kMethods = std::to_array<RequestMethod>({
    {"gcs/adopt", dumped<preview::adopt>},
    {"gcs/complete", dumped<preview::complete>},
    {"gcs/draw", sketching::draw},
    {"gcs/edit", dumped<sketching::edit>},
    {"gcs/export", dumped<preview::exported>},
    {"gcs/figure", preview::figure},
    {"gcs/ghosts", dumped<sketching::ghosts>},
    {"gcs/motion", preview::motion},
    {"gcs/move", dumped<preview::move>},
    {"gcs/offers", dumped<sketching::offers>},
    {"gcs/plan", dumped<preview::plan>},
    {"gcs/solutions", dumped<preview::solutions>, Thread::Aside},
    {"textDocument/codeAction", dumped<features::code_actions>},
    {"textDocument/codeLens", dumped<features::code_lenses>},
    {"textDocument/completion", dumped<features::completions>, Thread::Reader},
    {"textDocument/definition", dumped<features::definition>, Thread::Reader},
    {"textDocument/documentHighlight", dumped<features::highlights>, Thread::Reader},
    {"textDocument/documentSymbol", dumped<features::document_symbols>, Thread::Reader},
    {"textDocument/foldingRange", dumped<features::folding_ranges>, Thread::Reader},
    {"textDocument/formatting", dumped<features::formatting>},
    {"textDocument/hover", dumped<features::hover>},
    {"textDocument/inlayHint", dumped<features::inlay_hints>},
    {"textDocument/prepareRename", dumped<features::prepare_rename>, Thread::Reader},
    {"textDocument/rangeFormatting", dumped<features::formatting>},
    {"textDocument/references", dumped<features::references>, Thread::Reader},
    {"textDocument/rename", dumped<features::rename_symbol>, Thread::Reader},
    {"textDocument/semanticTokens/full", features::semantic_tokens},
    {"textDocument/semanticTokens/range", features::semantic_tokens},
    {"textDocument/signatureHelp", dumped<features::signature_help>, Thread::Reader},
});

}  // namespace

const RequestMethod* find_method(std::string_view name) {
  const auto* const method = std::ranges::find(kMethods, name, &RequestMethod::name);
  return method != kMethods.end() ? method : nullptr;
}

Json server_capabilities(const Client& client) {
  constexpr int kIncremental = 2;
  Json capabilities = object({
      {"positionEncoding", name_of(client.encoding)},
      {"textDocumentSync", object({{"openClose", true}, {"change", kIncremental}})},
      {"codeActionProvider",
       client.action_literals ? object({{"codeActionKinds", features::code_action_kinds()}}) : Json(true)},
      {"codeLensProvider", object({{"resolveProvider", false}})},
      {"completionProvider", object({{"triggerCharacters", Json::array_t{"(", ".", " "}}})},
      {"signatureHelpProvider",
       object({{"triggerCharacters", Json::array_t{"(", ","}}, {"retriggerCharacters", Json::array_t{")"}}})},
      {"hoverProvider", true},
      {"definitionProvider", true},
      {"referencesProvider", true},
      {"documentHighlightProvider", true},
      {"renameProvider", client.prepare_rename ? object({{"prepareProvider", true}}) : Json(true)},
      {"documentSymbolProvider", true},
      {"foldingRangeProvider", true},
      {"documentFormattingProvider", true},
      {"documentRangeFormattingProvider", true},
      {"semanticTokensProvider",
       object({{"legend", features::semantic_legend()}, {"full", true}, {"range", true}})},
      {"inlayHintProvider", true},
  });
  if (!client.action_literals)
    capabilities["executeCommandProvider"] = object({{"commands", Json::array_t{features::kEditCommand}}});
  return capabilities;
}

}  // namespace gcs::lsp
