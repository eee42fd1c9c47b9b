#include "lsp/preview/dragging.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/incidence.h"
#include "compiler/support/numbers.h"
#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp::preview {

Store<EntityId, bool> draggable_points(const compiler::Compilation& compilation) {
  Store<EntityId, bool> draggable(compilation.model.entities.size());
  if (compilation.status == compiler::Status::Invalid) return draggable;
  for (const EntityId id : compilation.free) {
    const Entity& entity = compilation.model.entities[id];
    if (entity.kind != EntityKind::Point || entity.body || entity.placement.exact) continue;
    draggable[id] = compilation.model.statements[entity.statement].editable && !entity.placement.relative &&
                    (entity.placement.given() || !entity.name.ends_with(']'));
  }
  return draggable;
}

std::vector<Change> changes_for(const compiler::Compilation& compilation, const Move& move) {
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

  MovePoint change{.scale = move.resolution / resolution(1)};
  for (std::size_t axis = 0; axis < move.to.size(); ++axis)
    change.to[axis] = read_number(text_at_resolution(move.to[axis], change.scale)).value_or(move.to[axis]);
  std::vector<Change> changes;
  // The sketch puts coincident points at the mean of their positions.
  const Incidence incidence(model);
  for (const EntityId other : model.entities.ids()) {
    change.point = other;
    if (draggable[other] && (other == id || model.entities[other].placement.given()) &&
        incidence.representative(other) == incidence.representative(id))
      changes.emplace_back(change);
  }
  return changes;
}

}  // namespace gcs::lsp::preview
