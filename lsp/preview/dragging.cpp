#include "lsp/preview/dragging.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/incidence.h"
#include "compiler/support/numbers.h"
#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp::preview {
namespace {

std::string near_text(const Move& move) {
  const double scale = move.resolution / resolution(1);
  std::string text;
  for (const double coordinate : move.to)
    text += (text.empty() ? "near (" : ", ") + text_at_resolution(coordinate, scale);
  return text + ')';
}

std::string_view line_end_of(const Source& source) {
  return source.text().find("\r\n") == std::string::npos ? "\n" : "\r\n";
}

/// A list such as `point A, B` takes no `near`, so the point leaves it for a line of its own.
void split_off(const Source& source, const Model& model, EntityId id, const std::string& near,
               std::vector<Edit>& edits) {
  const Entity& point = model.entities[id];
  const SourceRange statement = model.origin(point.statement).range;
  // The names of one statement have consecutive ids.
  const Entity& before = model.entities[EntityId(id.index - 1)];
  const SourceRange name =
      before.statement == point.statement
          ? SourceRange{before.origin.range.end, point.origin.range.end}
          : SourceRange{point.origin.range.begin, model.entities[EntityId(id.index + 1)].origin.range.begin};
  const std::uint32_t end = source.line_range(source.locate(statement.end).line).end;
  edits.push_back({name, ""});
  edits.push_back({{end, end},
                   std::string(line_end_of(source)) +
                       (point.construction ? "construction point " : "point ") + point.name + ' ' + near});
}

}  // namespace

Store<EntityId, bool> draggable_points(const compiler::Compilation& compilation) {
  Store<EntityId, bool> draggable(compilation.model.entities.size());
  if (compilation.status == compiler::Status::Invalid) return draggable;
  for (const EntityId id : compilation.free) {
    const Entity& entity = compilation.model.entities[id];
    draggable[id] = entity.kind == EntityKind::Point && !entity.body && !entity.placement.exact;
  }
  return draggable;
}

std::vector<Edit> move_edits(const Source& source, const compiler::Compilation& compilation,
                             const Move& move) {
  const Model& model = compilation.model;
  const Store<EntityId, bool> draggable = draggable_points(compilation);
  const auto named = std::ranges::find(model.entities, move.point, &Entity::name);
  const EntityId id(named - model.entities.begin());
  if (named == model.entities.end() || !draggable[id])
    throw ProtocolError(ErrorCode::RequestFailed, "'" + move.point + "' is not a free point.");
  if (std::ssize(move.to) != model.space)
    throw ProtocolError(ErrorCode::InvalidParams, "expected " + std::to_string(model.space) + " coordinates");
  if (!std::ranges::all_of(move.to,
                           [&](double coordinate) { return std::isfinite(coordinate / move.resolution); }))
    throw ProtocolError(ErrorCode::InvalidParams, "the position is out of range");

  const std::string near = near_text(move);
  std::vector<Edit> edits;
  // The sketch puts coincident points at the mean of their positions.
  const Incidence incidence(model);
  for (const EntityId other : model.entities.ids()) {
    const Placement& placement = model.entities[other].placement;
    if (draggable[other] && placement.given() &&
        incidence.representative(other) == incidence.representative(id))
      edits.push_back({placement.range, near});
  }
  if (named->placement.given()) return edits;

  if (std::ranges::count(model.entities, named->statement, &Entity::statement) > 1) {
    split_off(source, model, id, near, edits);
  } else {
    edits.push_back({{named->origin.range.end, named->origin.range.end}, ' ' + near});
  }
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return edit.range.begin; });
  return edits;
}

}  // namespace gcs::lsp::preview
