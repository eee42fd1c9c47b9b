#include <algorithm>
#include <set>
#include <utility>

#include "compiler/completion/completion.h"
#include "compiler/model/instances.h"
#include "compiler/printing/sketch_update.h"
#include "lsp/features/diagnostics.h"
#include "lsp/features/edit_command.h"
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

/// Where the warnings stand of the loose parts that these lines declare or draw something of.
std::set<std::uint32_t> loose_parts_on(const compiler::Compilation& compilation, SourceRange lines) {
  const Model& model = compilation.model;
  const auto is_here = [&](Origin origin) {
    for (; origin.file != kMainFile || !touch(origin.range, lines);
         origin = model.instances[origin.instance].origin) {
      if (!origin.instance) return false;
    }
    return true;
  };
  // What an entity rests on has a lower id.
  Store<EntityId, bool> drawn(model.entities.size());
  for (EntityId id(model.entities.size()); id.index-- > 0;) {
    const Entity& entity = model.entities[id];
    drawn[id] = drawn[id] || (entity.statement && is_here(model.origin(entity.statement)));
    if (!drawn[id]) continue;
    for (const EntityId part : entity.parts) drawn[part] = true;
    if (entity.body) drawn[entity.body] = true;
  }
  std::set<std::uint32_t> places;
  for (const analysis::LoosePart& part : compilation.loose_parts) {
    if (std::ranges::any_of(part.entities, [&](EntityId id) -> bool { return drawn[id]; }))
      places.insert(in_main_file(model, analysis::place_of(model, part)).range.begin);
  }
  return places;
}

/// Those on these lines, and then the warnings about what is loose on them.
std::vector<const Diagnostic*> diagnostics_for(const compiler::Compilation& compilation, SourceRange lines) {
  const std::set<std::uint32_t> places = loose_parts_on(compilation, lines);
  std::vector<const Diagnostic*> found;
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    if (touch(diagnostic.origin.range, lines) ||
        (diagnostic.code == Code::Under && places.contains(diagnostic.origin.range.begin)))
      found.push_back(&diagnostic);
  }
  std::ranges::stable_partition(
      found, [&](const Diagnostic* diagnostic) { return touch(diagnostic->origin.range, lines); });
  return found;
}

/// The cheapest compilation that has the fixes for these lines.
Extra extra_for(const compiler::Compilation& compilation, SourceRange lines) {
  Extra extra = Extra::None;
  for (const Diagnostic* diagnostic : diagnostics_for(compilation, lines)) {
    if (compiler::status_of(*diagnostic) != compiler::Status::Invalid)
      extra = std::max(extra, diagnostic->code == Code::Under ? Extra::Suggestions : Extra::Fixes);
  }
  return extra;
}

Json action(const Request& request, const Fix& fix, std::string_view kind) {
  return object({{"title", fix.title},
                 {"kind", kind},
                 {"edit", request.document().workspace_edit(fix.edits, request.client)}});
}

void add_fixes(const Request& request, SourceRange lines, Json::array_t& actions) {
  const compiler::Compilation& compilation = request.compilation(extra_for(request.compilation(), lines));
  bool has_whole_file = false;
  for (const Diagnostic* diagnostic : diagnostics_for(compilation, lines)) {
    const bool completes = diagnostic->code == Code::Under;
    for (const Fix& fix : diagnostic->fixes) {
      // Each part offers to finish the whole file.
      if (completes && fix.title.starts_with(completion::kWholeFileTitle) &&
          std::exchange(has_whole_file, true))
        continue;
      Json& added = actions.emplace_back(action(request, fix, kQuickFix));
      added["diagnostics"] = Json::array_t{
          diagnostic_json(request.snapshot, compilation.model.sources, *diagnostic, request.client)};
      if (request.client.preferred_actions && &fix == diagnostic->fixes.data()) added["isPreferred"] = true;
      if (completes && request.client.show_added) {
        added["command"] = object({{"title", "Show the new lines"},
                                   {"command", "gcs.showAdded"},
                                   {"arguments", Json::array_t{request.document().uri(),
                                                               request.document().text_edits(fix.edits)}}});
      }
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
  if (!request.client.action_literals) {
    for (Json& literal : actions) literal = edit_command(literal, request.document());
  }
  return actions;
}

}  // namespace gcs::lsp::features
