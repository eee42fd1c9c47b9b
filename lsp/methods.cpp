#include "lsp/methods.h"

#include <algorithm>
#include <array>

#include "lsp/code_actions.h"
#include "lsp/diagnostics.h"
#include "lsp/preview.h"

namespace gcs::lsp {
namespace {

constexpr auto kMethods = std::to_array<RequestMethod>({
    {"gcs/complete", preview_complete},
    {"gcs/figure", preview_figure},
    {"gcs/move", preview_move},
    {"gcs/plan", preview_plan},
    {"textDocument/codeAction", code_actions},
    {"textDocument/codeLens", code_lenses},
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
  });
}

}  // namespace gcs::lsp
