#include "lsp/sketching/handlers.h"

#include <algorithm>
#include <utility>

#include <cmath>
#include "compiler/printing/sketch_update.h"
#include "lsp/preview/entities.h"
#include "lsp/preview/geometry_json.h"
#include "lsp/preview/markers.h"
#include "lsp/preview/solutions.h"
#include "lsp/protocol/json.h"
#include "lsp/sketching/changes.h"
#include "lsp/sketching/offers.h"
#include "lsp/sketching/tools.h"
#include "lsp/workspace/places.h"

namespace gcs::lsp::sketching {
namespace {

using compiler::Status;

/// Throws unless its status is `least` or better.
const compiler::Compilation& figure_of(const Request& request, Status least) {
  const compiler::Compilation& compilation = request.compilation();
  if (compilation.status < least)
    throw ProtocolError(ErrorCode::RequestFailed, compilation.status == Status::Invalid
                                                      ? "Mend the errors in the text first."
                                                      : "Mend the constraints that cannot hold first.");
  return compilation;
}

compiler::Compilation after(const Request& request, std::span<const Edit> edits) {
  const Source edited(request.source().name(), apply_edits(request.source().text(), edits));
  return request.snapshot.compile(
      edited, {.wants_plan = false, .wants_fixes = false, .cancellation = request.cancellation});
}

/// A figure that cannot be solved can be mended in the preview, and text that cannot be read cannot.
void require_readable(const compiler::Compilation& edited) {
  for (const Diagnostic& diagnostic : edited.diagnostics) {
    if (compiler::status_of(diagnostic) == Status::Invalid)
      throw ProtocolError(ErrorCode::RequestFailed, "That would be an error: " + diagnostic.message + '.');
  }
}

/// Moves the `near`s that are plain numbers to where a changed value has taken the figure, so that they still
/// show it.
void add_sketch_update(const compiler::Compilation& before, const compiler::Compilation& edited,
                       std::vector<Edit>& edits) {
  const Model& model = before.model;
  if (std::min(before.status, edited.status) < Status::Redundant ||
      model.entities.size() != edited.model.entities.size())
    return;
  const auto is_number = [&](ExprId id) {
    const Expr& expr = model.exprs[id];
    return model.exprs[expr.kind == ExprKind::Negate ? expr.left : id].kind == ExprKind::Number;
  };
  const Sketch& from = before.solved.value();
  const Sketch& to = edited.solved.value();
  std::vector<EntityId> moved;
  for (const EntityId id : model.entities.ids()) {
    const Placement& placement = model.entities[id].placement;
    const double move = placement.radius ? std::abs(to.geometry[id].radius - from.geometry[id].radius)
                                         : norm(to.geometry[id].at - from.geometry[id].at);
    if (placement.given() && llvm::all_of(placement.at, is_number) &&
        (!placement.radius || is_number(placement.radius)) && move > 1e-4 * to.size)
      moved.push_back(id);
  }
  llvm::append_range(edits, printing::sketch_update(model, to, moved, 10 * to.size));
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return edit.range.begin; });
}

/// Past a change point, only a new sketch keeps the file's figure the one that has been followed there.
std::optional<std::vector<Edit>> with_followed_sketch(const Request& request,
                                                      const std::vector<Edit>& edits) {
  const Json& change = member(request.params, "param");
  if (member(change, "follow") != true) return std::nullopt;
  const compiler::Compilation& compilation = request.compilation(Extra::Plan);
  const std::optional<std::size_t> param =
      compilation.plan ? compilation.plan->find_param(string_of(member(change, "name"))) : std::nullopt;
  if (!param) return std::nullopt;
  Runner runner(*compilation.plan);
  runner.set(*param, number_of(member(change, "value")));
  if (!runner.follow()) return std::nullopt;
  return preview::adoption_of(request, sketch_after(compilation.model, *compilation.solved, runner), edits);
}

StatementId statement_of(const Request& request, const Json& index) {
  // Statements are numbered anew by each edit.
  if (integer_of(member(request.params, "version")) != request.document().version())
    throw ProtocolError(ErrorCode::ContentModified, "the text has changed");
  if (integer_of(index) < 0 ||
      std::cmp_greater_equal(integer_of(index), request.compilation().model.statements.size()))
    throw ProtocolError(ErrorCode::InvalidParams, "there is no such statement");
  return StatementId(integer_of(index));
}

}  // namespace

std::string draw(const Request& request) {
  const compiler::Compilation& compilation = figure_of(request, Status::Conflict);
  const Model& model = compilation.model;
  if (model.space != 2) throw ProtocolError(ErrorCode::RequestFailed, "The drawing tools work in the plane.");
  const Snapper snapper(model, compilation.solved ? *compilation.solved : read_sketch(Incidence(model)),
                        positive_of(member(request.params, "resolution")));
  const std::string& tool = string_of(member(request.params, "tool"));
  const auto clicks = mapped(items_of(member(request.params, "clicks")),
                             [](const Json& click) { return drawing::planar(place_of(click, 2)); });
  Draft draft = draft_of(snapper, tool, clicks);
  const bool ends =
      member(request.params, "end") == true || (draft.is_whole && member(request.params, "hover") != true);
  if (ends && !draft.edits.empty()) {
    // What it snapped to may follow from the rest, or contradict it.
    const Status before = std::min(compilation.status, Status::Under);
    if (after(request, draft.edits).status < before)
      draft.edits = draft_of(snapper, tool, clicks, false).edits;
    require_readable(after(request, draft.edits));
  }

  preview::JsonWriter out;
  out.begin_object();
  out.key("version").integer(request.document().version());
  out.key("shapes").objects(draft.shapes,
                            [&](const drawing::DrawnEntity& shape) { preview::write_flat(out, shape); });
  out.key("hints").objects(draft.hints, [&](const Hint& hint) {
    out.key("text").string(hint.text);
    preview::write(out, "at", hint.at);
  });
  if (ends) {
    out.key("edits").objects(draft.edits, [&](const Edit& edit) {
      request.document().write_range(out.key("range"), edit.range);
      out.key("newText").string(edit.text);
    });
  }
  out.end_object();
  return std::move(out).finish();
}

Json offers(const Request& request) {
  const compiler::Compilation& compilation = figure_of(request, Status::Redundant);
  const std::vector<EntityId> selected = entities_of(compilation.model, member(request.params, "entities"));
  const double pixel = positive_of(member(request.params, "resolution"));
  Json::array_t list;
  if (selected.empty() || selected.size() > 3)
    return object({{"version", request.document().version()}, {"offers", list}});
  for (const Offer& offer : offers_for(compilation, selected, pixel, request.cancellation)) {
    list.push_back(object({{"name", offer.name},
                           {"text", offer.text},
                           {"verdict", offer.status == Status::Under ? "fits" : name_of(offer.status)},
                           {"edits", request.document().text_edits(offer.edits)}}));
  }
  return object({{"version", request.document().version()}, {"offers", std::move(list)}});
}

Json ghosts(const Request& request) {
  constexpr std::size_t kMostShown = 60;
  figure_of(request, Status::Redundant);
  const compiler::Compilation compilation = request.snapshot.compile(
      request.source(), {.wants_plan = false,
                         .wants_fixes = false,
                         .completion = completion::CompletionOptions{.most_singly = kMostShown,
                                                                     .cancellation = request.cancellation},
                         .cancellation = request.cancellation});
  const Model& model = compilation.model;
  const completion::Completion& completion = compilation.completion.value();
  const drawing::FlatFigure flat =
      model.space == 2 ? preview::flat_figure_of(model, compilation.solved.value()) : drawing::FlatFigure();
  Json::array_t list;
  for (const auto& [text, names, edits] : completion.singly) {
    std::vector<EntityId> entities;
    for (const std::string& name : names) {
      const auto named = std::ranges::find(model.entities, name, &Entity::name);
      if (named != model.entities.end()) entities.emplace_back(named - model.entities.begin());
    }
    Json& ghost = list.emplace_back(object({{"text", text},
                                            {"entities", model.names_of(entities)},
                                            {"edits", request.document().text_edits(edits)}}));
    if (entities.empty()) continue;
    const Vec3 at = model.space == 2 ? drawing::spatial(preview::anchor_of(model, flat, entities))
                                     : geometry_of(model, *compilation.solved, entities[0]).at;
    ghost["at"] = model.space == 2 ? Json::array_t{at.x, at.y} : Json::array_t{at.x, at.y, at.z};
  }
  return object({{"version", request.document().version()},
                 {"ghosts", std::move(list)},
                 {"edits", request.document().text_edits(completion.edits)}});
}

Json edit(const Request& request) {
  const Model& model = figure_of(request, Status::Conflict).model;
  const Json& params = request.params;
  std::vector<Edit> edits;
  if (params.contains("delete")) {
    edits = deletion_of(model, entities_of(model, member(params, "delete", "entities")),
                        mapped(items_of(member(params, "delete", "statements")),
                               [&](const Json& index) { return statement_of(request, index); }));
  } else if (params.contains("dimension")) {
    edits = dimension_change(model, statement_of(request, member(params, "dimension", "statement")),
                             string_of(member(params, "dimension", "text")));
  } else {
    edits = param_change(model, string_of(member(params, "param", "name")),
                         number_of(member(params, "param", "value")));
  }
  const compiler::Compilation edited = after(request, edits);
  require_readable(edited);
  if (std::optional<std::vector<Edit>> followed = with_followed_sketch(request, edits)) {
    edits = std::move(*followed);
  } else if (!params.contains("delete")) {
    add_sketch_update(request.compilation(), edited, edits);
  }
  return object({{"version", request.document().version()}, {"edits", request.document().text_edits(edits)}});
}

}  // namespace gcs::lsp::sketching
