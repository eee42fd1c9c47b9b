#include "lsp/preview/dragging.h"

#include <algorithm>
#include <cmath>

#include "compiler/printing/sketch_update.h"
#include "compiler/support/numbers.h"
#include "lsp/protocol/json.h"
#include "lsp/workspace/places.h"

namespace gcs::lsp::preview {
namespace {

/// Without any, there is nothing to move along, and a point is just sketched elsewhere.
bool has_solutions(const compiler::Compilation& compilation) {
  return compilation.status >= compiler::Status::Redundant;
}

EntityId held_entity(const compiler::Compilation& compilation, const Json& move) {
  const bool is_point = !move.contains("entity");
  const std::string& name = string_of(member(move, is_point ? "point" : "entity"));
  const auto& entities = compilation.model.entities;
  const auto named = std::ranges::find(entities, name, &Entity::name);
  const EntityId id(named - entities.begin());
  if (named == entities.end() || !draggable_entities(compilation)[id] || (is_point && !named->is(kPoint)))
    throw ProtocolError(ErrorCode::RequestFailed,
                        "'" + name + (is_point ? "' is not a free point." : "' cannot be dragged."));
  return id;
}

dragging::Grip grip_of(const compiler::Compilation& compilation, const Json& move) {
  const Model& model = compilation.model;
  dragging::Grip grip{held_entity(compilation, move)};
  const Entity& entity = model.entities[grip.entity];
  const Geometry geometry = geometry_of(model, *compilation.solved, grip.entity);
  grip.at = entity.is(kPoint) ? geometry.at : place_of(member(move, "from"), model.space);
  if (model.space == 3 && move.contains("along")) {
    grip.along = normalized(place_of(member(move, "along"), 3));
    if (!std::isfinite(norm(*grip.along)))
      throw ProtocolError(ErrorCode::InvalidParams, "'along' has no direction");
  }
  return grip;
}

bool has_moved(const Geometry& from, const Geometry& to, double resolution) {
  const double turn =
      std::abs(to.direction - from.direction) + norm(to.axes.x - from.axes.x) + norm(to.axes.z - from.axes.z);
  return norm(to.at - from.at) + std::abs(to.radius - from.radius) > 0.01 * resolution || turn > 1e-6;
}

}  // namespace

Store<EntityId, bool> draggable_entities(const compiler::Compilation& compilation) {
  const Model& model = compilation.model;
  Store<EntityId, bool> draggable(model.entities.size());
  if (compilation.status == compiler::Status::Invalid) return draggable;
  for (const EntityId id : compilation.free)
    draggable[id] =
        printing::has_own_sketch(model, id) && (has_solutions(compilation) || model.entities[id].is(kPoint));
  if (!has_solutions(compilation)) return draggable;
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    draggable[id] = entity.body ? draggable[entity.body]
                                : draggable[id] || llvm::any_of(entity.parts, [&](EntityId part) -> bool {
                                    return draggable[part];
                                  });
  }
  return draggable;
}

Move::Move(const Request& request, const compiler::Compilation& compilation)
    : compilation_(compilation), resolution_(positive_of(member(request.params, "move", "resolution"))) {
  const Json& move = member(request.params, "move");
  const int space = compilation.model.space;
  if (const std::size_t count = items_of(member(move, "to")).size(); count != 2 && count != 3)
    throw ProtocolError(ErrorCode::InvalidParams, "expected two or three coordinates");
  const dragging::Grip grip = grip_of(compilation, move);
  const Vec3 pointer = place_of(member(move, "to"), space).map([&](double coordinate) {
    if (!std::isfinite(coordinate / resolution_))
      throw ProtocolError(ErrorCode::InvalidParams, "the position is out of range");
    return read_number(text_at_resolution(coordinate, resolution_ / resolution(1))).value_or(coordinate);
  });
  if (!has_solutions(compilation)) {
    const Incidence incidence(compilation.model);
    sketch_ = *compilation.solved;
    for (const EntityId id : compilation.free) {
      if (incidence.representative(id) == incidence.representative(grip.entity))
        sketch_.geometry[id].at = pointer;
    }
    return;
  }
  std::unique_ptr<dragging::Drag>& drag = request.snapshot.drag();
  if (!drag || drag->grip().entity != grip.entity || norm(drag->grip().at - grip.at) > 0)
    drag = std::make_unique<dragging::Drag>(compilation.model, *compilation.solved, compilation.free, grip);
  drag->move_to(pointer, request.cancellation);
  drag_ = drag.get();
  sketch_ = drag->sketch();
}

// A loose thing that has stayed must be sketched where it is too, or its `near` would pull the figure away.
std::vector<Edit> Move::edits() const {
  const Model& model = compilation_.model;
  const double digit = drag_ != nullptr ? std::min(resolution_, 0.05 * drag_->finest()) : resolution_;
  Store<EntityId, bool> is_moved(model.entities.size());
  std::vector<EntityId> moved;
  for (const EntityId id : model.entities.ids()) {
    is_moved[id] = has_moved(compilation_.solved->geometry[id], sketch_.geometry[id], digit);
    if (is_moved[id]) moved.push_back(id);
  }
  for (const analysis::LoosePart& part : compilation_.loose_parts) {
    if (llvm::none_of(part.entities, [&](EntityId id) -> bool { return is_moved[id]; })) continue;
    llvm::copy_if(part.entities, std::back_inserter(moved),
                  [&](EntityId id) { return model.entities[id].placement.given(); });
  }
  sort_unique(moved);
  return printing::sketch_update(model, sketch_, moved, digit / resolution(1));
}

}  // namespace gcs::lsp::preview
