#include <algorithm>

#include "compiler/printing/sketch_update.h"
#include "lsp/features/diagnostics.h"
#include "lsp/features/handlers.h"

namespace gcs::lsp::features {
namespace {

constexpr std::string_view kQuickFix = "quickfix";
constexpr std::string_view kRewrite = "refactor.rewrite";
/// Editors keep this kind out of the light bulb, where it would show on every line.
constexpr std::string_view kUpdateSketch = "source.updateSketch";

bool is_wanted(const Request& request, std::string_view kind) {
  const std::span<const Json> only = items_of(member(request.params, "context", "only"));
  return only.empty() || std::ranges::any_of(only, [&](const Json& wanted) {
           return kind == string_of(wanted) || kind.starts_with(string_of(wanted) + '.');
         });
}

/// The cheapest compilation that has the fixes for these lines.
Extra extra_for(const Diagnostics& diagnostics, SourceRange lines) {
  Extra extra = Extra::None;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (!touch(diagnostic.origin.range, lines) ||
        compiler::status_of(diagnostic) == compiler::Status::Invalid)
      continue;
    extra = std::max(extra, diagnostic.code == Code::Under ? Extra::Suggestions : Extra::Fixes);
  }
  return extra;
}

Json action(const Request& request, const Fix& fix, std::string_view kind) {
  return object({{"title", fix.title},
                 {"kind", kind},
                 {"edit", request.document().workspace_edit(fix.edits, request.client)}});
}

void add_fixes(const Request& request, SourceRange lines, Json::array_t& actions) {
  const Extra extra = extra_for(request.compilation().diagnostics, lines);
  for (const Diagnostic& diagnostic : request.compilation(extra).diagnostics) {
    if (!touch(diagnostic.origin.range, lines)) continue;
    for (const Fix& fix : diagnostic.fixes) {
      Json& added = actions.emplace_back(action(request, fix, kQuickFix));
      added["diagnostics"] = Json::array_t{diagnostic_json(
          request.snapshot, request.compilation(extra).model.sources, diagnostic, request.client)};
      if (request.client.preferred_actions && &fix == diagnostic.fixes.data()) added["isPreferred"] = true;
    }
  }
}

void add_sketch_update(const Request& request, SourceRange lines, Json::array_t& actions) {
  const compiler::Compilation& compilation = request.compilation();
  if (!compilation.solved || compilation.status < compiler::Status::Redundant) return;
  const Fix fix{"Move the 'near' positions to the solved figure",
                printing::sketch_update(compilation.model, *compilation.solved)};
  const bool here = is_wanted(request, kRewrite) && std::ranges::any_of(fix.edits, [&](const Edit& edit) {
                      return touch(edit.range, lines);
                    });
  if (here || (!fix.edits.empty() && is_wanted(request, kUpdateSketch)))
    actions.push_back(action(request, fix, here ? kRewrite : kUpdateSketch));
}

}  // namespace

Json code_action_kinds() { return Json::array_t{kQuickFix, kRewrite, kUpdateSketch}; }

Json code_actions(const Request& request) {
  // The cursor need not stand on the squiggle.
  const SourceRange lines = request.lines();
  Json::array_t actions;
  if (is_wanted(request, kQuickFix)) add_fixes(request, lines, actions);
  add_sketch_update(request, lines, actions);
  return actions;
}

}  // namespace gcs::lsp::features
